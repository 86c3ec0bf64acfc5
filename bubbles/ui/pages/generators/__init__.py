"""The Generators page: a generator on its spanning trees, and the methods compared."""
