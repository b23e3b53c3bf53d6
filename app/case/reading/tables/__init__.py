"""The one reader of numeric tables. It takes what spreadsheets and machines save, and refuses what is ambiguous."""
