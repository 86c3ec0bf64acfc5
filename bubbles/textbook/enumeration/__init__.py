"""Enumeration with linear delay (Birmelé et al. 2012), and three ways to break it."""
