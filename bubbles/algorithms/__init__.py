"""The fast implementations, on integer vertices and arrays."""
