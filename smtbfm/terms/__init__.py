"""The hash-consed DAG of formulas and linear terms, and its exact evaluation."""
