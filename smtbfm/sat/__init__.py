"""CaDiCaL through PySAT, with the simplex as its propagator; DIMACS output."""
