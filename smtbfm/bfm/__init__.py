"""Boolean Fourier-Motzkin: encoding, conjunctions matrix, elimination, back-substitution."""
