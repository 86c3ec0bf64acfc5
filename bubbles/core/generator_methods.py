"""The names of the generator methods, apart so that ``--help`` needs no algorithm."""

TREE_METHODS = ("dfs", "bfs", "sfs")
METHODS = (*TREE_METHODS, "sp")
