"""What a record means: its heading, label, match key, variants, links and status."""
