"""Speed, as ratios against peers measured in the same run. See docs/performance.md."""
