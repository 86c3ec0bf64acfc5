"""The files of a study: what each is, how its table is read, and the samples that they give."""
