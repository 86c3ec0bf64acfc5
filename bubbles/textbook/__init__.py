"""The papers' procedures, line by line, yielding the steps that the player shows."""
