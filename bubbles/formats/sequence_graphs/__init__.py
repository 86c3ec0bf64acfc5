"""GFA, FASTG, BCALM and KisSplice, and the doubling into two strands that they share."""
