"""Fuzzes the parser and the interpreter with atheris: `make fuzz`.

Any exception, crash or hang is a find, and so is output that depends on how the input was cut.
Coverage of the Python modules guides the search; the sanitizers watch the compiled ones.
"""

import io
import re
import struct
import sys
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["smtbfm"]):
    import smtbfm.interpreter.strict
    import smtbfm.syntax.archives
    import smtbfm.syntax.diagnosis  # noqa: F401
    from smtbfm import dialects
    from smtbfm.interpreter import channels
    from smtbfm.interpreter.interpreter import Interpreter
    from smtbfm.support.options import Options

ROOT = Path(__file__).parents[2]
TOKEN = re.compile(rb'"[^"]*"|\|[^|]*\||[^\s()]+|[()]')
FILES = [
    ROOT / "tests/frontend/every_command.smt2",
    *sorted(ROOT.glob("smtlib-benchmarks/*/*.smt2")),
]
COMMENT = re.compile(rb'(?m);[^"\n]*$')
SEEDS = [TOKEN.findall(COMMENT.sub(b"", path.read_bytes())) for path in FILES]
SAMPLE = SEEDS[0]
RECIPE = b"!"  # begins an input that is a recipe; any other is a script
DIALECTS = ["standard"] * 3 + [*dialects.NAMES]
MAX_EDITS = 12
MAX_LENGTH = 400
VARIES = re.compile(r"^unknown$|:time-", re.MULTILINE)  # with the clock


def expression_at(tokens, position):
    """A token, or a list with all that it holds."""
    start = end = position % len(tokens)
    depth = 0
    while end < len(tokens) and (end == start or depth > 0):
        depth += {b"(": 1, b")": -1}.get(tokens[end], 0)
        end += 1
    return slice(start, end)


def edited_seed(recipe):
    """Changed bytes seldom get past the parser, so a recipe moves whole expressions instead."""
    tokens = list(SEEDS[recipe[0] % len(SEEDS)] if recipe[0] < 128 else SAMPLE)
    edits = recipe[1 : 1 + 5 * min((len(recipe) - 1) // 5, MAX_EDITS)]
    for how, target, source in struct.iter_unpack("<BHH", edits):
        donor = SAMPLE if how & 1 else tokens
        place = expression_at(tokens, target)
        end = place.start if how & 2 else place.stop
        tokens[place.start : end] = donor[expression_at(donor, source)]
    return b" ".join(tokens)


def respond(data, piece_size):
    options, stream, stdout = Options(), io.BytesIO(data), io.StringIO()
    options.timeout = 0.5
    options.strict = len(data) % 4 == 0
    options.engine = ["auto", "bfm", "simplex"][len(data) % 3]
    dialect = dialects.load(DIALECTS[len(data) % len(DIALECTS)])
    interpreter = Interpreter(options, stdout, stderr := io.StringIO(), dialect)
    interpreter.run(lambda size: stream.read(piece_size))
    interpreter.close()
    assert "internal error" not in stdout.getvalue() + stderr.getvalue()
    return stdout.getvalue()


def try_script(data):
    if data.startswith(RECIPE) and len(data) > 1:
        data = edited_seed(data[1:])
    whole, in_pieces = respond(data, len(data)), respond(data, 1 + len(data) % 7)
    assert whole == in_pieces or VARIES.search(whole + in_pieces)


def main():
    channels.open = lambda *arguments, **keywords: io.StringIO()  # scripts can name files to write
    for number in range(len(SEEDS)):
        Path(sys.argv[1], f"recipe-{number}").write_bytes(RECIPE + bytes([number, *range(10)]))
    for number, line in enumerate(FILES[0].read_bytes().splitlines()):
        Path(sys.argv[1], f"script-{number}").write_bytes(b"(declare-const x Real)" + line)
    flags = [f"-max_len={MAX_LENGTH}", "-timeout=30"]
    atheris.Setup([*sys.argv, *flags], try_script)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
