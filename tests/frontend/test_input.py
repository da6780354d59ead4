"""Files as people save them, in whatever pieces they arrive."""

import bz2
import codecs
import gzip
import lzma
import random

import pytest

from .dialogue import ROOT, output, run, start, summarize

SCRIPT = (ROOT / "tests" / "frontend" / "every_command.smt2").read_text("utf-8")
SAVED = {
    "crlf": SCRIPT.replace("\n", "\r\n").encode(),
    "cr": SCRIPT.replace("\n", "\r").encode(),
    "utf-8 mark": SCRIPT.encode("utf-8-sig"),
    "utf-16-le mark": codecs.BOM_UTF16_LE + SCRIPT.replace("\n", "\r\n").encode("utf-16-le"),
    "utf-16-be mark": codecs.BOM_UTF16_BE + SCRIPT.encode("utf-16-be"),
    "utf-16-le": SCRIPT.encode("utf-16-le"),
    "utf-16-be": SCRIPT.encode("utf-16-be"),
    "utf-32": SCRIPT.encode("utf-32"),
    "latin-1": SCRIPT.encode("latin-1"),
    "gzip": gzip.compress(SCRIPT.encode()),
    "gzip in two members": b"".join(map(gzip.compress, [SCRIPT[:9].encode(), SCRIPT[9:].encode()])),
    "bzip2": bz2.compress(SCRIPT.encode()),
    "xz of utf-16": lzma.compress(SCRIPT.encode("utf-16")),
}


@pytest.mark.parametrize("form", SAVED)
@pytest.mark.parametrize("piece_size", [None, 1, 7])
def test_each_form_gives_the_clean_files_output(form, piece_size):
    assert output(SAVED[form], piece_size) == output(SCRIPT)


def test_whole_line_by_line_and_byte_by_byte_agree_even_on_damaged_scripts():
    for seed in range(40):
        rng = random.Random(seed)
        text = SCRIPT
        for _ in range(seed % 5):
            at = rng.randrange(len(text))
            text = text[:at] + rng.choice('()"|;,é\U0001d465\0') + text[at + 1 :]
        interpreter, stdout, _ = start()
        for line in text.splitlines(keepends=True):
            interpreter.feed(line)
        interpreter.finish()
        assert output(text) == output(text, piece_size=1) == stdout.getvalue(), seed


def test_latin_1_in_strings_and_quoted_symbols():
    script = '(echo "déjà\u00a0vu") ; ß\n(assert (! true :named |é|)) (check-sat) (get-assignment)'
    assert run(script.encode("latin-1")) == ['"déjà\u00a0vu"', "sat", "((|é| true))"]


@pytest.mark.parametrize("piece_size", [None, 1])
def test_damage_in_utf_16_spoils_only_its_command(piece_size):
    data = '(echo "a") (push \udb02 ) (echo "b")'.encode("utf-16", "surrogatepass")
    assert summarize(run(data, piece_size=piece_size)) == '"a" error "b"'


def test_a_command_is_answered_before_more_is_read():
    interpreter, stdout, _ = start()
    pieces, seen = [b")", b"(check-sat", b")", b'(echo "\xc3', b'\xa9")', b""], []

    def read(size):
        seen.append(len(stdout.getvalue().splitlines()))
        return pieces.pop(0)

    interpreter.run(read)
    assert seen[2:] == [1, 2, 2, 3]


def flip_last_bytes(archive):
    return archive[:-6] + bytes(byte ^ 1 for byte in archive[-6:])


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"(benchmark old :logic QF_LRA :extrafuns ((x Real)) :formula (< x 0))", "SMT-LIB 1"),
        (b"p cnf 2 1\n1 -2 0\n", "DIMACS"),
        (b"c made by (someone)\nc\n\np cnf 2 1\n1 -2 0\n", "DIMACS"),
        (SAVED["gzip"][:-20], "gzip archive is truncated"),
        (SAVED["bzip2"][:-20], "bzip2 archive is truncated"),
        (SAVED["xz of utf-16"][:-20], "xz archive is truncated"),
        (flip_last_bytes(SAVED["gzip"]), "gzip archive is damaged"),
        (flip_last_bytes(SAVED["xz of utf-16"]), "xz archive is damaged"),
        (b"PK\3\4\x14\0", "zip"),
        (b"\x28\xb5\x2f\xfd\0\0", "zstd"),
        (b"\x7fELF\2\1\1\0\0 a b c", "binary"),
        ("(check".encode("utf-16")[:-1], "UTF-16"),
        ("(echo \u201ca\u201d)".encode("cp1252"), "typographic quote"),
    ],
    ids=lambda case: case if isinstance(case, str) else "",
)
@pytest.mark.parametrize("piece_size", [None, 1])
def test_other_input_gets_one_error_that_names_it(data, cause, piece_size):
    (response,) = run(data, piece_size=piece_size)
    assert response.startswith('(error "line 1 column ')
    assert cause in response
