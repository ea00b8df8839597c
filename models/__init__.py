"""Exact engines. Each improves an `Incumbent` until it is proved or time runs out."""
