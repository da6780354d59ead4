"""What every stage needs: errors, limits, options and C containers."""
