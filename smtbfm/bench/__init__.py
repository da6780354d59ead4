"""`smtbfm-bench`: races solvers, reports on them, and generates problems. See docs/bench.md.

The commands and the results format are stable. These modules are not.
"""
