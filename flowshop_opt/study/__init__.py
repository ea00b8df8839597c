"""Comparisons of many methods on many instances."""
