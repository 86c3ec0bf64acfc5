"""The tree of snarls, and what each snarl holds.

``cactus`` finds the cuts of the graph, ``rooting`` chooses among the snarls that they allow, and
``nesting`` builds their tree. The other modules say what a snarl is, and how long its walks are.
"""
