"""Counting bubbles without listing them, and the table of their ends."""
