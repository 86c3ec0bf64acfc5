"""The papers' procedures in plain Python, yielding the steps that the player shows.

A procedure holds the algorithm and nothing else. At each line worth seeing it yields
``tell.something(…)``, and its :class:`~bubbles.textbook.story.Story` makes a step of that.
Nothing here calls ``algorithms``: tests hold the two equal.
"""
