"""The tables that the lexer and the parser run, kept in step with the grammar.

Importing Lark takes longer than solving most files, so the build stores the tables beside this
module, with the grammar's text. Lark runs again only when that text has changed.
"""

from __future__ import annotations

import marshal
import os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

FORMAT = 2  # raise it when the layout of Tables changes
HERE = os.path.dirname(__file__)
GRAMMAR_NAME = "smtlib.lark"
TABLES_NAME = "smtlib.tables"


class Tables:
    """Terminals and then nonterminals are numbered from 0. Each `bytes` is an array of int16."""

    terminals: list[str]  # their names; MALFORMED is text that is no token
    spellings: dict[str, str]  # the text of each terminal that has only one
    ignored: list[str]  # the terminals that the parser never sees

    # The lexer's automaton, by dialect: (class of each character, moves, terminal of each state).
    # Characters past ASCII count as 128. Moves are by state and class; 0 is the start and no move.
    automata: dict[str, tuple[bytes, bytes, bytes]]

    # LALR, by state and symbol: n > 0 goes to state n - 1, n < 0 reduces by rule -n - 1.
    actions: bytes
    kept: bytes  # for each state, whether the token that leads to it leaves a node
    symbol_count: int
    start_state: int
    end_state: int
    rules: bytes  # for each: its nonterminal, its length, is it a `_rule`, is it a `?rule`
    node_kinds: list[str]  # for each rule

    def __init__(self, fields: dict[str, Any]) -> None:
        self.__dict__.update(fields)


def grammar_path() -> str:
    """An installed package has its own copy of the grammar; a checkout has the original."""
    installed = os.path.join(HERE, GRAMMAR_NAME)
    if os.path.exists(installed):
        return installed
    return os.path.join(HERE, os.pardir, os.pardir, "grammar", GRAMMAR_NAME)


def load(grammar_file: str, folder: str) -> Tables:
    """Return the grammar's tables: those stored in the folder, or new ones if those are stale."""
    with open(grammar_file, "rb") as file:
        stamp = (FORMAT, file.read())
    path = os.path.join(folder, TABLES_NAME)
    try:
        with open(path, "rb") as file:
            stored_stamp, fields = marshal.loads(file.read())
        if stored_stamp == stamp:
            return Tables(fields)
    except (OSError, EOFError, ValueError, TypeError):
        pass

    from smtbfm.syntax.grammar import compile_grammar

    fields = compile_grammar(stamp[1].decode())
    try:
        draft = f"{path}.{os.getpid()}"
        with open(draft, "wb") as file:
            marshal.dump((stamp, fields), file)
        os.replace(draft, path)
    except OSError:
        pass  # a read-only installation still works, though each start is slow
    return Tables(fields)


_loaded: list[Tables] = []


def smtlib() -> Tables:
    if not _loaded:
        _loaded.append(load(grammar_path(), HERE))
    return _loaded[0]
