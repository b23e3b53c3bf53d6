"""The state of a yielding body in contact, increment by increment."""
