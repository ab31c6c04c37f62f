"""The searches: the problem, its work units, the compiled `regions` method and the paper's `backtrack`."""
