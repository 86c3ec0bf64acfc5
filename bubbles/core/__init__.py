"""The types that every layer shares: Graph, Bubble, errors, limits and kernels."""
