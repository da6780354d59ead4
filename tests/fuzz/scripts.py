"""Fuzzes the parser and the interpreter with atheris: `make fuzz`.

Any exception, crash or hang is a find, and so is output that depends on how the input was cut.
Coverage of the Python modules guides the search; the sanitizers watch the compiled ones.
"""

import io
import random
import re
import sys
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["smtbfm"]):
    import smtbfm.interpreter.free_names
    import smtbfm.interpreter.strict
    import smtbfm.syntax.archives
    import smtbfm.syntax.diagnosis  # noqa: F401
    from smtbfm.interpreter import channels
    from smtbfm.interpreter.interpreter import Interpreter
    from smtbfm.options import Options

ROOT = Path(__file__).parents[2]
SEEDS = [*ROOT.glob("smtlib-benchmarks/*/*.smt2"), *ROOT.glob("tests/frontend/*.smt2")]
TOKEN = re.compile(rb'"[^"]*"|\|[^|]*\||;.*\n|[^\s()]+|[()]')
SAMPLE = TOKEN.findall((ROOT / "tests/frontend/every_command.smt2").read_bytes())
MAX_LENGTH = 3000
VARIES = re.compile(r"^unknown$|:time-", re.MULTILINE)  # with the clock


def some_expression(tokens, rng):
    """The start and end of a token, or of a list with all that it holds."""
    start = end = rng.randrange(len(tokens))
    depth = 0
    while end < len(tokens) and (end == start or depth > 0):
        depth += {b"(": 1, b")": -1}.get(tokens[end], 0)
        end += 1
    return start, end


def mutate(data, max_size, seed):
    """Mostly move whole expressions about, since changed bytes seldom get past the parser."""
    rng, tokens = random.Random(seed), TOKEN.findall(data)
    if not tokens or rng.random() < 0.3:
        return atheris.Mutate(data, max_size)
    donor = rng.choice([tokens, SAMPLE])
    start, end = some_expression(tokens, rng)
    tokens[start : rng.choice([start, end])] = donor[slice(*some_expression(donor, rng))]
    return b" ".join(tokens)[:max_size]


def respond(data, piece_size):
    options, stream, stdout = Options(), io.BytesIO(data), io.StringIO()
    options.timeout = 0.5
    options.strict, options.pysmt = len(data) % 4 == 0, len(data) % 5 == 0
    options.engine = ["auto", "bfm", "simplex"][len(data) % 3]
    interpreter = Interpreter(options, stdout, io.StringIO())
    interpreter.run(lambda size: stream.read(piece_size))
    interpreter.close()
    return stdout.getvalue()


def try_script(data):
    whole, in_pieces = respond(data, MAX_LENGTH), respond(data, 1 + len(data) % 7)
    assert whole == in_pieces or VARIES.search(whole + in_pieces)


def main():
    channels.open = lambda *arguments, **keywords: io.StringIO()  # scripts can name files to write
    for number, seed in enumerate(SEEDS):
        Path(sys.argv[1], f"seed-{number}").write_bytes(seed.read_bytes())
    flags = [f"-max_len={MAX_LENGTH}", "-timeout=30"]
    atheris.Setup([*sys.argv, *flags], try_script, custom_mutator=mutate)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
