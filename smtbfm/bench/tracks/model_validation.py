"""Model validation: 1 for a model that defines every symbol and makes each assertion true."""

from functools import partial

from smtbfm.bench.process.launch import launch
from smtbfm.bench.results import Outcome, Setting
from smtbfm.bench.smtlib.evaluation import UNEVALUABLE, EvaluationError, Evaluator, Value
from smtbfm.bench.smtlib.reading import Command, ReadError, Sexpr, read_first, symbol
from smtbfm.bench.tracks.judging import (
    Judgement,
    Problem,
    after_answer,
    judge_output,
    sole_query,
    with_request,
)


class BadModel(Exception):
    def __init__(self, outcome: Outcome, detail: str) -> None:
        super().__init__(detail)
        self.outcome = outcome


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
        validate(query, read_model(after_answer(judged.ending.stdout)))
    except BadModel as fault:
        return judged.revised(fault.outcome, str(fault))
    except UNEVALUABLE as error:
        return judged.revised("unchecked", f"cannot evaluate the script: {error}")
    return judged.revised("correct", score=1)


def read_model(response: str) -> Evaluator:
    model = Evaluator()
    try:
        definitions = read_first(response)
        for definition in definitions[1:] if definitions[:1] == ["model"] else definitions:
            match definition:
                case ["define-fun", name, parameters, _, body]:
                    if symbol(name) in model.macros:
                        raise ReadError(f"{name} is defined twice")
                    model.define(symbol(name), parameters, body)
                case ["declare-fun", name, [], _]:  # z3's way to list the elements of a sort
                    model.constants[symbol(name)] = symbol(name)
                case ["forall", *_]:  # and to say that there are no others
                    pass
                case _:
                    raise ReadError(f"expected a list of define-fun, not {response.strip()}")
    except UNEVALUABLE as error:
        raise BadModel("error", f"unreadable model: {error}") from None
    return model


def validate(query: list[Command], model: Evaluator) -> None:
    script = Evaluator()
    sort_aliases: dict[str, tuple[list[str], Sexpr]] = {}
    assertions = 0
    for command in query:
        match read_first(command.text):
            case ["declare-const", name, sort] | ["declare-fun", name, [], sort]:
                sort = resolve_sort(sort, sort_aliases)
                script.constants[symbol(name)] = value_in(model, symbol(name), sort, [])
            case ["declare-fun", name, _, sort]:
                sort = resolve_sort(sort, sort_aliases)
                script.functions[symbol(name)] = partial(value_in, model, symbol(name), sort)
            case ["define-const", name, _, body] | ["define-fun", name, [], _, body]:
                script.constants[symbol(name)] = script.evaluate(body)
            case ["define-fun", name, parameters, _, body]:
                script.define(symbol(name), parameters, body)
            case ["define-sort", name, parameters, sort]:
                sort_aliases[symbol(name)] = (list(map(symbol, parameters)), sort)
            case ["assert", term]:
                assertions += 1
                if script.evaluate(term) is not True:
                    raise BadModel("wrong", f"the model makes assertion {assertions} false")
            case ["set-logic" | "set-option" | "declare-sort", *_]:
                pass
            case _:
                raise EvaluationError(f"{command.name} is not supported")


def value_in(model: Evaluator, name: str, sort: str, args: list[Value]) -> Value:
    if name not in model.macros:
        raise BadModel("unknown", f"partial model: {name} has no value")
    try:
        value = model.drive(model.apply(name, args))
    except UNEVALUABLE as error:
        raise BadModel("error", f"unreadable value of {name}: {error}") from None
    if isinstance(value, bool):
        fits = sort == "Bool"
    elif isinstance(value, str):
        fits = sort not in ("Bool", "Int", "Real")
    else:
        fits = sort == "Real" or (sort == "Int" and value.denominator == 1)
    if not fits:
        raise BadModel("wrong", f"the value of {name} is not of sort {sort}")
    return value


def resolve_sort(
    sort: Sexpr, aliases: dict[str, tuple[list[str], Sexpr]], bound: dict[str, str] | None = None
) -> str:
    """The name of its head. `bound` holds the parameters of the alias whose body `sort` is."""
    name, *args = [sort] if isinstance(sort, str) else sort
    name = symbol(name)
    if bound and name in bound:
        return bound[name]
    if name in aliases:
        parameters, body = aliases[name]
        resolved = [resolve_sort(arg, aliases, bound) for arg in args]
        return resolve_sort(body, aliases, dict(zip(parameters, resolved, strict=True)))
    if name in ("_", "Array", "String"):
        raise EvaluationError("a sort is neither declared nor of arithmetic")
    return name
