"""The Explore page: a big graph folded, searched, coloured and walked through."""
