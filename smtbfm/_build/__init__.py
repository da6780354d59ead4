"""Build steps that setuptools runs. Nothing here is imported by the solver."""
