"""From results to standings, from standings to tables and plots, and from those to each medium."""
