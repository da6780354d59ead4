"""Build steps that setuptools runs. Nothing here is imported by the solver.

setuptools loads each file by its path, so none can import another.
"""
