"""Rewrites formulas before they are encoded, in passes with one contract: see `passes.py`."""
