"""Checks that span several tables of a case. All run before any solve."""
