"""Counting bubbles without listing them."""
