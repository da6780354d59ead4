"""The compiled driver against stock Lark, and the tables against the grammar."""

import random
import re

import lark
import pytest

from smtbfm.interpreter.commands import COMMANDS
from smtbfm.support.errors import CommandError
from smtbfm.syntax import grammar, tables
from smtbfm.syntax.lexer import Lexer
from smtbfm.syntax.parser import Parser

from .dialogue import OWN_SCRIPTS, ROOT

GRAMMAR = (ROOT / "grammar" / "smtlib.lark").read_text()
EVERY_COMMAND = (ROOT / "tests" / "frontend" / "every_command.smt2").read_text("utf-8")
ODD_PIECES = ["(", ")", '"', "|", "\\", ";", ":", "#", "0", ".", "e3", "é", " ", "\n", "!", "let"]


@pytest.fixture(scope="module")
def stock():
    return grammar.stock_parser(GRAMMAR)


def passages(text, some_tables):
    lexer = Lexer(some_tables, "pysmt")  # the dialect that has every terminal, as stock Lark does
    lexer.feed(text)
    yield from iter(lexer.next_passage, None)
    yield from iter(lexer.last_passage, None)


def our_trees(text, some_tables=None):
    some_tables = some_tables or tables.smtlib()

    def shape(node, passage):
        if node.kind.isupper():
            return node.kind, node.text, passage.place(node.start)
        return node.kind, [shape(child, passage) for child in node.children]

    parser = Parser(some_tables)
    try:
        return [shape(parser.parse(passage), passage) for passage in passages(text, some_tables)]
    except CommandError:
        return None


def stock_trees(text, stock):
    def shape(node):
        if isinstance(node, lark.Token):
            return node.type, node.value, (node.line, node.column)
        return node.data, [shape(child) for child in node.children]

    try:
        return [shape(command) for command in stock.parse(text, start="script").children]
    except lark.UnexpectedInput:
        return None


def test_trees_and_positions_equal_stock_larks(stock):
    for text in [EVERY_COMMAND, *(path.read_text() for path in OWN_SCRIPTS)]:
        trees = our_trees(text)
        assert trees
        assert trees == stock_trees(text, stock)


def test_the_sample_and_the_interpreter_have_every_command_of_the_grammar(stock):
    in_grammar = {rule.alias for rule in stock.rules if rule.origin.name == "command"}
    assert {kind for kind, _ in our_trees(EVERY_COMMAND)} == in_grammar == set(COMMANDS)


def test_damaged_commands_are_accepted_exactly_where_stock_lark_accepts_them(stock):
    commands = [passage.text for passage in passages(EVERY_COMMAND, tables.smtlib())]
    words = ODD_PIECES * 10 + re.findall(r"[^\s()]+", EVERY_COMMAND)
    accepted = 0
    for seed in range(3000):
        rng = random.Random(seed)
        text = rng.choice(commands)
        for _ in range(rng.randint(1, 2)):
            at = rng.randrange(len(text))
            text = text[:at] + rng.choice(words) + text[at + rng.choice([0, 0, 1, 3]) :]
        trees = our_trees(text)
        assert trees == stock_trees(text, stock), (seed, text)
        accepted += trees is not None
    assert 300 < accepted < 2700


def test_editing_the_grammar_changes_the_parser(tmp_path, monkeypatch):
    path = tmp_path / "smtlib.lark"
    path.write_text(GRAMMAR)
    assert our_trees("(claim p)", tables.load(str(path), str(tmp_path))) is None

    path.write_text(GRAMMAR.replace('"(" "assert" term', '"(" ("assert" | "claim") term'))
    assert our_trees("(claim p)", tables.load(str(path), str(tmp_path)))[0][0] == "assert"

    monkeypatch.delattr(grammar, "compile_grammar")  # the stored tables are now enough
    assert our_trees("(claim p)", tables.load(str(path), str(tmp_path)))[0][0] == "assert"


def test_damaged_tables_are_rebuilt(tmp_path):
    (tmp_path / tables.TABLES_NAME).write_bytes(b"\xff not tables")
    rebuilt = tables.load(tables.grammar_path(), str(tmp_path))
    assert our_trees(EVERY_COMMAND, rebuilt) == our_trees(EVERY_COMMAND)
