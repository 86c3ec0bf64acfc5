"""Formats with a nested syntax, which are read whole: DOT, GraphML, GML and JSON."""
