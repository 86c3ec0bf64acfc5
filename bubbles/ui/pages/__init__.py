"""One folder a page, with its views, its state and its JavaScript."""
