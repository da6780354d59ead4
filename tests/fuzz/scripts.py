"""Fuzzes the parser, the interpreter and the checker with atheris: `make fuzz`.

Any exception, crash or hang is a find, and so is output that depends on how the input was cut, a
model or a proof of the solver's that fails its check, and a refutation of a satisfiable script.
Coverage of the Python modules guides the search; the sanitizers watch the compiled ones.
"""

import io
import re
import struct
import sys
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["smtbfm"]):
    import smtbfm.checker.models
    import smtbfm.interpreter.strict
    import smtbfm.syntax.archives
    import smtbfm.syntax.diagnosis  # noqa: F401
    from smtbfm import dialects
    from smtbfm.checker.axioms import AXIOMS
    from smtbfm.checker.dialogue import check
    from smtbfm.engine.solver import Solver
    from smtbfm.interpreter import channels
    from smtbfm.interpreter.interpreter import Interpreter
    from smtbfm.support.options import Options

from tests.checker.examples import EXAMPLES, TOKEN, expression_at, weakened

ROOT = Path(__file__).parents[2]
FILES = [
    ROOT / "tests/frontend/every_command.smt2",
    *sorted(ROOT.glob("smtlib-benchmarks/*/*.smt2")),
]
COMMENT = re.compile(r'(?m);[^"\n]*$')
SEEDS = [TOKEN.findall(COMMENT.sub("", path.read_text("utf-8"))) for path in FILES]
SAMPLE = SEEDS[0]
PROOFS = [
    (weaker, TOKEN.findall(output))
    for script, output in EXAMPLES.values()
    for weaker in weakened(script)
]
RULES = TOKEN.findall(" ".join(output for _, output in EXAMPLES.values()))
OUTPUTS = [
    *(f"({name} {'0 ' * kinds.count('n')}(< x y) (+ x 1))" for name, (kinds, _) in AXIOMS.items()),
    "(let-proof ((a (assume (not q)))) (res (not q) a (not- (not q))))",
    "((define-fun x () Real (/ 1 3)) (define-fun y () Real (- 2.0)) (define-fun q () Bool false))",
]
# The first byte says what an input is. With any other, it is a script.
SCRIPT_RECIPE, PROOF_RECIPE, OUTPUT = b"!", b"?", b"#"
DIALECTS = ["standard"] * 3 + [*dialects.NAMES]
MAX_EDITS = 12
MAX_LENGTH = 400
VARIES = re.compile(r"^unknown$|:time-", re.MULTILINE)  # with the clock


def edited(tokens, recipe, other):
    """Changed bytes seldom get past the parser, so a recipe moves whole expressions instead."""
    tokens = list(tokens)
    for how, target, source in struct.iter_unpack(
        "<BHH", recipe[: 5 * min(len(recipe) // 5, MAX_EDITS)]
    ):
        donor = other if how & 1 else tokens
        place = expression_at(tokens, target % len(tokens))
        end = place.start if how & 2 else place.stop
        tokens[place.start : end] = donor[expression_at(donor, source % len(donor))]
    return " ".join(tokens)


def check_faultlessly(solver, assumptions=(), check=Solver.check):
    """In place of `Solver.check`, so that it sees the solvers within queries too."""
    answer = check(solver, assumptions)
    assert not solver.is_faulty, solver.explanation
    return answer


def respond(data, piece_size):
    options, stream, stdout = Options(), io.BytesIO(data), io.StringIO()
    options.timeout = 0.5
    options.model = len(data) % 5 < 2
    options.certify = len(data) % 5 in (1, 2)
    options.strict = len(data) % 4 == 0
    options.engine = ["auto", "bfm", "simplex"][len(data) % 3]
    dialect = dialects.load(DIALECTS[len(data) % len(DIALECTS)])
    interpreter = Interpreter(options, stdout, stderr := io.StringIO(), dialect)
    interpreter.run(lambda size: stream.read(piece_size))
    interpreter.close()
    assert "internal error" not in stdout.getvalue() + stderr.getvalue()
    return stdout.getvalue()


def try_script(data):
    whole, in_pieces = respond(data, len(data)), respond(data, 1 + len(data) % 7)
    assert whole == in_pieces or VARIES.search(whole + in_pieces)
    check(data.decode(errors="replace"), whole)


def try_input(data):
    kind, choice, rest = data[:1], sum(data[1:2]), data[2:]
    satisfiable, proof = PROOFS[choice % len(PROOFS)]
    if kind == PROOF_RECIPE:
        assert check(satisfiable, "unsat " + edited(proof[1:], rest, RULES)).verdict != "valid"
    elif kind == OUTPUT:
        assert check(satisfiable, "unsat " + rest.decode(errors="replace")).verdict != "valid"
        check(satisfiable.replace("get-proof", "get-model"), "sat " + rest.decode(errors="replace"))
    elif kind == SCRIPT_RECIPE:
        seed = SEEDS[choice % len(SEEDS)] if choice < 128 else SAMPLE
        try_script(edited(seed, rest, SAMPLE).encode())
    else:
        try_script(data)


def main():
    channels.open = lambda *arguments, **keywords: io.StringIO()  # scripts can name files to write
    Solver.check = check_faultlessly
    for kind, count in ((SCRIPT_RECIPE, len(SEEDS)), (PROOF_RECIPE, len(PROOFS))):
        for number in range(count):
            recipe = kind + bytes([number, *range(10)])
            Path(sys.argv[1], f"recipe-{kind[0]}-{number}").write_bytes(recipe)
    for number, text in enumerate(OUTPUTS):
        Path(sys.argv[1], f"output-{number}").write_bytes(OUTPUT + b"\0" + text.encode())
    for number, line in enumerate(FILES[0].read_bytes().splitlines()):
        Path(sys.argv[1], f"script-{number}").write_bytes(b"(declare-const x Real)" + line)
    flags = [f"-max_len={MAX_LENGTH}", "-timeout=30"]
    atheris.Setup([*sys.argv, *flags], try_input)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
