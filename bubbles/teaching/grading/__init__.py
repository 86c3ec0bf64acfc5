"""Tests a student's own program against ours, and explains its smallest failure."""
