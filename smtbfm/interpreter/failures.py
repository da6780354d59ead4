"""Whether a command that failed may have been meant to constrain, so that no `sat` can follow."""

from smtbfm.syntax.lexer import Passage

# How the names of commands begin, in SMT-LIB and in other solvers, that add no constraint.
HARMLESS = (
    *("get-", "set-", "check-", "declare-", "define-", "model-"),
    *("apply", "display", "echo", "eval", "exit", "help", "labels"),
    *("pop", "push", "reset", "simplify"),
)
RECURSIVE = ("define-fun-rec", "define-funs-rec")  # such an equation may have no solution
ASSERTING = ("assert", "assert-soft", "maximize", "minimize")  # without one, no `sat` is optimal


def may_constrain(passage: Passage, was_read: bool) -> bool:
    """In doubt, it may. A missing parenthesis or quote can hide an assertion in any command."""
    text = passage.text
    if not text:  # it was too long or too deep to keep
        return True
    if len(passage) < 2:  # a stray token
        return "(" in text or "assert" in text.lower()
    _, start, end = passage[1]
    name = text[start:end]
    if was_read:
        return name in ASSERTING
    is_harmless = name == ")" or (name.startswith(HARMLESS) and name not in RECURSIVE)
    rest = text[end:].lower()
    return not is_harmless or any(word in rest for word in ("assert", "(maximize", "(minimize"))
