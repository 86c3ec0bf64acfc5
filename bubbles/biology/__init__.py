"""De Bruijn graphs, splice graphs and their events."""
