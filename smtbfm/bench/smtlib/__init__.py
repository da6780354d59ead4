"""As much SMT-LIB as a referee needs. It shares no code with the solver that it judges."""
