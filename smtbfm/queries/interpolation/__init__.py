"""From a refutation that keeps the partitions apart to its interpolants."""
