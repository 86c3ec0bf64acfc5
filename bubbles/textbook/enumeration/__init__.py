"""Enumeration (Birmelé et al. 2012), a repair of its delay, and four ways to break it."""
