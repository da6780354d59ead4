"""The exact simplex that decides the constraints which elimination leaves."""
