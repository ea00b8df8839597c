"""From an instance to a certified result."""
