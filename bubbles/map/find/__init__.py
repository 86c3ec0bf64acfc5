"""What Find looks for: names, reads, and sequences that a walk spells or nearly spells."""
