"""Quick ways into a large GTF or GFF3 file: by name, by region, or through a list of its genes.

Each only finds which lines belong to a gene, and the usual parser reads those. Where a file is not
regular enough for a quick way to be sure, it gives None, and the file is read in full.
"""
