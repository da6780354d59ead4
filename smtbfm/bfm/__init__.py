"""Boolean Fourier-Motzkin, as the paper has it: elimination, and the conjunctions matrix."""
