"""`smtbfm-bench`: races solvers, reports on them, and generates problems. See docs/bench.md.

That page says what is stable. These modules are not.
"""
