"""Records in and out: import, export, conversion, edits and their history."""
