"""Finds what is wrong in an authority file, and says what to do about it. See docs/checks.md."""
