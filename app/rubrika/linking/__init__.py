"""Catalogue control: holds the headings of bibliographic records to the authority file."""
