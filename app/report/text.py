"""Users' text, made safe to show."""


def printable(text: str) -> str:
    """Blank out the control characters by which a user's text could steer a terminal."""
    return "".join(letter if letter.isprintable() or letter == "\n" else " " for letter in text)
