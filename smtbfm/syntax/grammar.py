"""Compiles the grammar's text to tables: Lark makes the parser's, interegular the lexer's."""

import re
from array import array
from collections.abc import Iterable
from typing import Any

import interegular
from lark import Lark
from lark.grammar import Rule, Terminal
from lark.lexer import PatternStr, TerminalDef
from lark.parsers.lalr_analysis import Shift

CHARACTERS = [chr(code) for code in range(129)]
TRAILING_LOOKAHEAD = re.compile(r"(.*)\(\?!(\[[^]]*\])\)")
# Text that is no token is skipped in these pieces, so that one mistake gives one error.
MALFORMED_PIECES = [r"\|[^|]*\|", r"""([^!-~ \t\r\n]|[#',\[\\\]`{}])[^ \t\r\n()";|]*""", r"[\s\S]"]
MALFORMED_ESCAPES = r"\|([^|\\]|\\[\s\S])*\|"


def stock_parser(grammar: str) -> Lark:
    return Lark(grammar, parser="lalr", lexer="basic", start=["command", "script"])


def compile_grammar(grammar: str) -> dict[str, Any]:
    """Return the fields of a Tables."""
    lark = stock_parser(grammar)
    terminals = [str(terminal.name) for terminal in lark.terminals] + ["MALFORMED", "$END"]
    standard = [terminal for terminal in lark.terminals if terminal.name != "ESCAPED_SYMBOL"]
    return {
        "terminals": terminals,
        "spellings": {
            str(terminal.name): terminal.pattern.value
            for terminal in lark.terminals
            if isinstance(terminal.pattern, PatternStr)
        },
        "ignored": [str(name) for name in lark.ignore_tokens],
        "automata": {
            "standard": automaton(standard, MALFORMED_PIECES, terminals),
            "pysmt": automaton(
                list(lark.terminals), [MALFORMED_ESCAPES, *MALFORMED_PIECES[1:]], terminals
            ),
        },
        **parser_tables(lark, terminals),
    }


def pack(numbers: Iterable[int]) -> bytes:
    return array("h", numbers).tobytes()


def parser_tables(lark: Lark, terminals: list[str]) -> dict[str, Any]:
    table = lark.parse_interactive("", start="command").parser_state.parse_conf.parse_table
    symbols = terminals + list(dict.fromkeys(str(rule.origin.name) for rule in lark.rules))

    def action(state: int, symbol: str) -> int:
        if symbol not in table.states[state]:
            return 0
        step, target = table.states[state][symbol]
        return target + 1 if step is Shift else -lark.rules.index(target) - 1

    keeping = keeping_states(lark.rules, table.states)
    return {
        "actions": pack(
            action(state, symbol) for state in range(len(table.states)) for symbol in symbols
        ),
        "kept": pack(state in keeping for state in range(len(table.states))),
        "symbol_count": len(symbols),
        "start_state": table.start_states["command"],
        "end_state": table.end_states["command"],
        "rules": pack(
            field
            for rule in lark.rules
            for field in (symbols.index(rule.origin.name), *shape(rule))
        ),
        "node_kinds": [str(rule.alias or rule.origin.name) for rule in lark.rules],
    }


def shape(rule: Rule) -> tuple[int, bool, bool]:
    is_optional = rule.options.expand1 and not rule.alias
    return len(rule.expansion), rule.origin.name.startswith("_"), is_optional


def keeping_states(rules: list[Rule], moves: dict[int, dict[str, Any]]) -> set[int]:
    """The states that are entered by a token which leaves a node."""
    keeping = set()
    for rule in rules:
        for state in (state for state, row in moves.items() if rule.origin.name in row):
            for symbol in rule.expansion:
                _, state = moves[state][symbol.name]
                if isinstance(symbol, Terminal) and not symbol.filter_out:
                    keeping.add(state)
    return keeping


def ranked_patterns(terminals: list[TerminalDef], malformed: list[str]) -> list[tuple[str, str]]:
    """List (terminal, regular expression). Of two that match the same text, the first wins."""
    patterns = []
    for terminal in sorted(terminals, key=lambda t: (-t.priority, t.pattern.type != "str")):
        regexp = terminal.pattern.to_regexp()
        # An automaton cannot look ahead, but it can match what the lookahead forbids, at length.
        if match := TRAILING_LOOKAHEAD.fullmatch(regexp):
            regexp, forbidden = match.groups()
            malformed = [*malformed, f"({regexp}){forbidden}+"]
        patterns.append((terminal.name, regexp))
    return patterns + [("MALFORMED", regexp) for regexp in malformed]


def automaton(
    terminals: list[TerminalDef], malformed: list[str], names: list[str]
) -> tuple[bytes, bytes, bytes]:
    """Run the automata of all terminals side by side: a state says where each live one is."""
    patterns = ranked_patterns(terminals, malformed)
    machines = [interegular.parse_pattern(regexp).to_fsm().reduce() for _, regexp in patterns]
    live = [set(filter(machine.islive, machine.states)) for machine in machines]

    def move(state: tuple[tuple[int, int], ...], char: str) -> tuple[tuple[int, int], ...]:
        targets = ((i, machines[i].map[at].get(machines[i].alphabet[char])) for i, at in state)
        return tuple((i, target) for i, target in targets if target in live[i])

    states = [tuple((i, machine.initial) for i, machine in enumerate(machines))]
    number_of = {(): 0, states[0]: 0}
    rows, accepted = [], []
    for state in states:
        targets = [move(state, char) for char in CHARACTERS]
        for target in targets:
            if target not in number_of:
                number_of[target] = len(states)
                states.append(target)
        rows.append([number_of[target] for target in targets])
        matched = (patterns[i][0] for i, at in state if at in machines[i].finals)
        accepted.append(names.index(next(matched, "MALFORMED")))

    # Characters that every state treats alike share a column.
    columns = list(zip(*rows, strict=True))
    classes = list(dict.fromkeys(columns))
    moves = (column[state] for state in range(len(states)) for column in classes)
    return pack(map(classes.index, columns)), pack(moves), pack(accepted)
