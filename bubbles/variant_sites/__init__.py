"""The sites of a sequence graph: its snarls, where they lie, what they spell and who carries them.

``finder.find_sites`` joins the parts. ``cactus`` finds the cuts, ``rooting`` chooses among the
snarls that they allow, ``nesting`` builds their tree, and ``ultrabubbles`` and ``turns`` say
what each one is. ``alleles`` and ``carriers`` spell them.
"""
