"""What is built from checks. Each query drives a solver, and loads only when it is asked."""
