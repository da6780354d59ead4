"""One spelling for the optima that `get-objectives` prints, so that they compare as text."""

from smtbfm.bench.smtlib.evaluation import Evaluator, Value
from smtbfm.bench.smtlib.reading import Sexpr, read_first


def read_optima(response: str) -> str:
    """Of `(objectives (term optimum)...)`. Raises one of UNEVALUABLE."""
    _, *objectives = read_first(response)
    return ", ".join(spelling(optimum) for *_, optimum in objectives)


def spelling(optimum: Sexpr) -> str:
    """Of the coefficients of `oo` and `epsilon`, only the signs mean anything."""

    def value(oo: int, epsilon: int) -> Value:
        evaluator = Evaluator()
        evaluator.constants.update(oo=oo, epsilon=epsilon)
        return evaluator.evaluate(optimum)

    number = value(0, 0)
    if infinite := value(1, 0) - number:
        return "oo" if infinite > 0 else "-oo"
    if infinitesimal := value(0, 1) - number:
        return f"{number} {'+' if infinitesimal > 0 else '-'} epsilon"
    return str(number)
