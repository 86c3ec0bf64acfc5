"""Listing every bubble of a graph (Birmelé et al. 2012)."""
