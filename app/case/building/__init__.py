"""From keys and files to a `Case`."""
