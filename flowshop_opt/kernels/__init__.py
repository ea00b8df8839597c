"""Runs plain Python functions as compiled vector code."""
