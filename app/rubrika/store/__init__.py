"""The ledger of records, and the generations of graph and indexes derived from it."""
