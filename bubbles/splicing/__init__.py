"""Splicing and variant events: their inputs, genes, de Bruijn graphs, statistics and figure."""
