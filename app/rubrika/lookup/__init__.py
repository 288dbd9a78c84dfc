"""From what a reader types to the accepted heading: search, browsing, expansion and the card."""
