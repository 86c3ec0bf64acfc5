"""The parts of the Splicing page."""
