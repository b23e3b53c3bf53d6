"""The results that the method's papers print."""
