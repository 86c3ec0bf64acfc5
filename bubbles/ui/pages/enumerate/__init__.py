"""The Enumerate page: the bubbles of one source."""
