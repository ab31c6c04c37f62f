"""Long work: launching, pausing and following searches, sweeps and hunts, and the workers that run them."""
