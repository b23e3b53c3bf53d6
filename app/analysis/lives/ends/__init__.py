"""What ends a life before its final length."""
