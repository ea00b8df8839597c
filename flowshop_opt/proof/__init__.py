"""Proofs of optimality: the writer, and a checker that stands alone."""
