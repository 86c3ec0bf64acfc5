"""Bubbles and superbubbles in directed graphs."""

__version__ = "1.0.0"
