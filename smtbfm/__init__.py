"""An SMT-LIB solver for linear real arithmetic, by Boolean Fourier-Motzkin reduction."""

__version__ = "0.1.0"
