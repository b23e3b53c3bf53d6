"""Studies too long for the test suite: accuracy and speed."""
