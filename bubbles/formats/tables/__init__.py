"""Graphs written as tables: edge lists, adjacency lists, matrices and Excel sheets."""
