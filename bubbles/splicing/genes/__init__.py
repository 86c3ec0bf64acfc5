"""Events of annotated genes, and their support in junction counts."""
