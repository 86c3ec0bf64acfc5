"""Enumeration with linear delay (Birmelé et al. 2012), and four ways to break it."""
