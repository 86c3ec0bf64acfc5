"""What the Graph page and the four algorithm pages show, one view a module."""
