import re

import z3


def z3_verdict(script):
    solver = z3.Solver()
    solver.from_string(script)
    return str(solver.check())


def stated_status(script):
    return re.search(r"\(set-info :status (\w+)\)", script)[1]
