"""Figures of splicing and variant events."""
