"""From formulas to clauses."""
