"""Our time beside each peer's, in one run: python -m benchmarks [NAME...]."""
