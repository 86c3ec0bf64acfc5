"""The Decompose page: decomposition trees, and sums of two bubbles."""
