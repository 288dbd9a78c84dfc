"""Rubrika: a store for library authority files."""
