"""Questions about all sequences: optima, families, samples and counterexamples."""
