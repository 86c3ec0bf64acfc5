"""Graphs that a user is drawing: as data for the editor, as text, and where vertices go."""
