"""Rewrites formulas before they are encoded. Each step can extend a model back."""
