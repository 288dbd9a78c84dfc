"""Measurements of speed and quality, and the files they run on. Not part of the wheel."""
