"""Bytes to graphs and back: one module a format."""
