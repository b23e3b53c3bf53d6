"""What follows from N(l): the scatter of lives, and the sums for inspection."""
