"""Bubble generators, and decomposition over them (Acuña et al. 2017 and 2021)."""
