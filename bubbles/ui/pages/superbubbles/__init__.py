"""The Superbubbles page: their intervals, and the parts in which they are sought."""
