"""Aligned reads in BAM, CRAM and SAM, counted across junctions and along the genome."""
