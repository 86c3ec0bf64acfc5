"""What the Superbubbles and Explore pages share of sites: the reference, genes and one site."""
