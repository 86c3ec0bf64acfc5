"""The papers' procedures in plain Python, yielding the steps that the player shows.

A procedure's module holds its pseudo-code, the algorithm and nothing else, and asserts the paper's
invariants as it runs. At each line worth seeing it yields ``tell.something(…)``, and its
:class:`~bubbles.textbook.story.Story` makes a step of that. To read only the algorithm, skip those
lines. Nothing here calls ``algorithms``: tests hold the two equal.
"""
