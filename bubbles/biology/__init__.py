"""Events of annotated genes, in :mod:`.splicing`, and of reads, in :mod:`.assembly`."""
