"""The sites of a sequence graph: its snarls, where they lie, what they spell and who carries them.

``finder.find_sites`` is the way in. It takes the tree of sites from ``snarls``, and positions from
a ``reference``. ``crossings`` follows the paths through the sites, ``alleles`` groups them by what
they spell, and ``carriers`` names who has each allele. ``files`` and ``pictures`` show the result,
and ``extraction`` takes a part of the graph away.

A site is known by its *row*: its place in the list, in which each comes before those inside it.
"""
