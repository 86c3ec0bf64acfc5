"""What was read from a file, and what looks wrong with it.

``reading`` restates the reader's notes, ``content`` looks at names, loops and overlaps, ``shape``
at the graph's structure, ``rearranged`` at repeats and inversions, and ``checkup``
runs them all.
"""
