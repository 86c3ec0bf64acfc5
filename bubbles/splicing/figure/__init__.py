"""The figures of splicing: an event, a gene or a region, with the reads that lie there."""
