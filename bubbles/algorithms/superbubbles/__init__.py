"""Superbubbles through auxiliary DAGs (Gärtner, Müller and Stadler 2018)."""
