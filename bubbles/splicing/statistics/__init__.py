"""From the reads of two forms to PSI, its interval, and the test between groups."""
