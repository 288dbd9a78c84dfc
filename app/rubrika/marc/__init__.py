"""MARC records and their serialisations. Knows no tag but 001 and the charset in 100."""
