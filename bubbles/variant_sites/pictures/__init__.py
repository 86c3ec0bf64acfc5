"""Pictures of sites: all of them along the reference, and the haplotypes through one."""
