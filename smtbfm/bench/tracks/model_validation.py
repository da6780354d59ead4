"""Model validation: 1 for a model that defines every symbol and makes each assertion true."""

from smtbfm.bench.process.launch import launch
from smtbfm.bench.results import Setting
from smtbfm.bench.smtlib.evaluation import EvaluationError, Evaluator
from smtbfm.bench.smtlib.reading import Command, ReadError, Sexpr, read_first, symbol
from smtbfm.bench.tracks.judging import (
    Judgement,
    Problem,
    after_answer,
    judge_output,
    sole_query,
    with_request,
)

SORTS = {True: "Bool", False: "Real"}


def run(problem: Problem, solver: tuple[str, ...], setting: Setting) -> Judgement | None:
    query = sole_query(problem, "sat")
    if query is None:
        return None
    script = with_request(":produce-models", (command.text for command in query), "get-model")
    judged = judge_output(launch(solver, setting.limits, script=script), problem.expected)
    if not judged.score:
        return judged
    if judged.answers != ("sat",):
        return judged.revised("unchecked", "answered unsat, so there is no model")
    try:
        model = read_model(after_answer(judged.ending.stdout))
    except ReadError as error:
        return judged.revised("error", f"unreadable model: {error}")
    try:
        return judge_model(judged, query, model)
    except (EvaluationError, ReadError, TypeError, ValueError) as error:
        return judged.revised("unchecked", f"cannot evaluate the script: {error}")


def read_model(response: str) -> dict[str, Sexpr]:
    """The term that defines each constant."""
    definitions = read_first(response)
    model = {}
    for definition in definitions[1:] if definitions[:1] == ["model"] else definitions:
        match definition:
            case ["define-fun", name, [], _, body]:
                if symbol(name) in model:
                    raise ReadError(f"{name} is defined twice")
                model[symbol(name)] = body
            case ["define-fun", _, _, _, _]:
                pass
            case _:
                raise ReadError(f"expected a list of define-fun, not {response.strip()}")
    return model


def judge_model(judged: Judgement, query: list[Command], model: dict[str, Sexpr]) -> Judgement:
    evaluator = Evaluator()
    sort_aliases: dict[str, tuple[list[str], Sexpr]] = {}
    assertions = 0
    for command in query:
        match read_first(command.text):
            case ["declare-const", name, sort] | ["declare-fun", name, [], sort]:
                if symbol(name) not in model:
                    return judged.revised("unknown", f"partial model: {name} has no value")
                try:
                    value = Evaluator().evaluate(model[symbol(name)])
                except (EvaluationError, ReadError, TypeError, ValueError) as error:
                    return judged.revised("error", f"unreadable value of {name}: {error}")
                declared = resolve_sort(sort, sort_aliases)
                if declared != SORTS[isinstance(value, bool)]:
                    return judged.revised("wrong", f"the value of {name} is not a {declared}")
                evaluator.constants[symbol(name)] = value
            case ["define-fun", name, parameters, _, body]:
                evaluator.define(symbol(name), parameters, body)
            case ["define-const", name, _, body]:
                evaluator.define(symbol(name), [], body)
            case ["define-sort", name, parameters, sort]:
                sort_aliases[symbol(name)] = (list(map(symbol, parameters)), sort)
            case ["assert", term]:
                assertions += 1
                if evaluator.evaluate(term) is not True:
                    return judged.revised("wrong", f"the model makes assertion {assertions} false")
            case ["set-logic" | "set-option", *_]:
                pass
            case _:
                raise EvaluationError(f"this {command.name} is outside QF_LRA")
    return judged.revised("correct", score=1)


def resolve_sort(
    sort: Sexpr, aliases: dict[str, tuple[list[str], Sexpr]], bound: dict[str, str] | None = None
) -> str:
    """Bool or Real. `bound` holds the parameters of the alias whose body `sort` is."""
    name, *args = [sort] if isinstance(sort, str) else sort
    name = symbol(name)
    if bound and name in bound:
        return bound[name]
    if name in aliases:
        parameters, body = aliases[name]
        resolved = [resolve_sort(arg, aliases, bound) for arg in args]
        return resolve_sort(body, aliases, dict(zip(parameters, resolved, strict=True)))
    if name not in SORTS.values():
        raise EvaluationError(f"the sort {name} is outside QF_LRA")
    return name
