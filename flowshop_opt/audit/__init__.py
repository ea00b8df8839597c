"""Claims about heuristics, and the verdicts on them."""
