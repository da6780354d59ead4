"""Says what is wrong with a command that the parser refused, in its writer's terms."""

import re
import unicodedata

from smtbfm.support.errors import CommandError, excerpt, suggestion
from smtbfm.syntax.lexer import Passage
from smtbfm.syntax.tables import Tables

DESCRIPTIONS = {
    "SYMBOL": "a symbol",
    "NUMERAL": "a numeral",
    "STRING": "a string",
    "KEYWORD": "a keyword",
    "LPAR": "'('",
    "RPAR": "')'",
}
# Tried in order on a malformed token.
MISTAKES = {
    r'"': "the string {} has no closing quote",
    r"\|[^\\]*\Z": "the quoted symbol {} has no closing bar",
    r"\|": "a quoted symbol cannot hold a backslash: {}",
    r"[0-9.]+[eE][-+]?[0-9]+\Z": "{} is not a number: there is no exponent notation, write it out",
    r"0[0-9]": "{} is not a number: a numeral has no leading zero",
    r"[0-9]+/[0-9]+\Z": "{} is not a number: write a fraction as (/ m n)",
    r"[0-9#]": "{} is not a number, and a symbol cannot begin that way",
    r":": "a keyword needs a name after the colon",
    "[\u2018-\u201f\u00ab\u00bb\u2039\u203a]": "typographic quote in {}: use the plain ASCII quote",
    "[\u2010-\u2015\u2212]": "typographic minus sign or dash in {}: use the ASCII minus, -",
    "\ufeff": "a byte-order mark in the middle of the input",
}
# Those of other solvers.
OTHER_COMMANDS = {
    "Horn clauses": "declare-rel declare-var query rule",
    "z3's tactics": "apply simplify",
    "datatypes": "declare-codatatype declare-codatatypes",
    "synthesis": "check-synth get-abduct synth-fun",
}


def explain(tables: Tables, passage: Passage, index: int, states: list[int]) -> CommandError:
    """The parser, with `states` on top of its stack, could not take the token at `index`."""
    if index == len(passage):
        return cut_short(tables, passage)
    terminal, start, end = passage[index]
    kind, text = tables.terminals[terminal], passage.text[start:end]
    if kind == "MALFORMED":
        return malformed(passage.text, start, end)
    if index == 0:
        found = "unmatched ')'" if kind == "RPAR" else f"unexpected {excerpt(text)}"
        return CommandError(f"{found}: a command begins with '('", start)
    expected = continuations(tables, states)
    if index == 1:
        return not_a_command(tables, passage, expected)

    before = [tables.terminals[passage[index - back][0]] for back in (2, 1)]
    if kind == "RPAR" and before == ["LPAR", "SYMBOL"] and "DECIMAL" in expected:
        _, start, end = passage[index - 1]
        name = excerpt(passage.text[start:end])
        return CommandError(f"expected arguments or a term after {name}", start)
    if before == ["LPAR", "LPAR"] and expected == {"UNDERSCORE", "AS"}:
        message = "a '(' too many, or a term used as a function, which is higher-order"
        return CommandError(f"{message} and not supported", passage[index - 1][1])
    is_word = kind in tables.spellings and kind not in ("LPAR", "RPAR")
    if is_word and "SYMBOL" in expected:
        if before[1] == "LPAR" and kind in continuations(tables, after_opening(tables)):
            return CommandError(f"the command {text} is inside another: is a ')' missing?", start)
        return CommandError(f"{text} is a reserved word: as a name, write |{text}|", start)
    shown = DESCRIPTIONS[kind] if kind in ("LPAR", "RPAR") else excerpt(text)
    return CommandError(f"unexpected {shown}: expected {describe(tables, expected)}", start)


def cut_short(tables: Tables, passage: Passage) -> CommandError:
    kinds = [tables.terminals[passage[index][0]] for index in range(len(passage))]
    missing = kinds.count("LPAR") - kinds.count("RPAR")
    return CommandError(f"the input ends inside this command, with {missing} '(' still open")


def malformed(source: str, start: int, end: int) -> CommandError:
    text = source[start:end]
    if re.match(",[0-9]", text) and source[start - 1 : start].isdigit():
        return CommandError("decimal comma: write a point, and no separator of thousands", start)
    for pattern, message in MISTAKES.items():
        if re.match(pattern, text):
            return CommandError(message.format(excerpt(text)), start)
    char = text[0]
    name = f"U+{ord(char):04X} {unicodedata.name(char, '')}".strip()
    advice = ": a name that holds it needs bars, |...|" if char.isalnum() else ""
    return CommandError(f"unexpected character {excerpt(char)} ({name}){advice}", start)


def not_a_command(tables: Tables, passage: Passage, commands: set[str]) -> CommandError:
    _, start, end = passage[1]
    word = passage.text[start:end]
    if word == ")":
        return CommandError("empty command: expected a command's name after '('")
    if word == "(":
        return CommandError("unexpected '(': expected a command's name", start)
    if word == "benchmark":
        return CommandError("this is an SMT-LIB 1 benchmark; only SMT-LIB 2 is read", start)
    for purpose, words in OTHER_COMMANDS.items():
        if word in words.split():
            return CommandError(f"{word} is not supported: it is a command for {purpose}", start)
    names = sorted(tables.spellings[name] for name in commands if name in tables.spellings)
    return CommandError(f"unknown command {excerpt(word)}{suggestion(word, names)}", start)


def describe(tables: Tables, expected: set[str]) -> str:
    if "DECIMAL" in expected:
        choices = ["a value" if "KEYWORD" in expected else "a term or value"]
        choices += ["')'"] if "RPAR" in expected else []
    else:
        choices = [text for name, text in DESCRIPTIONS.items() if name in expected]
    return " or ".join(choices or sorted(tables.spellings.get(name, name) for name in expected))


def after_opening(tables: Tables) -> list[int]:
    cell = tables.start_state * tables.symbol_count + tables.terminals.index("LPAR")
    return [tables.start_state, memoryview(tables.actions).cast("h")[cell] - 1]


def continuations(tables: Tables, states: list[int]) -> set[str]:
    """LALR may reduce before it finds that a token is wrong, so play the reductions through."""
    actions, rules = memoryview(tables.actions).cast("h"), memoryview(tables.rules).cast("h")
    width, possible = tables.symbol_count, set()
    for terminal, name in enumerate(tables.terminals):
        stack = states
        while (action := actions[stack[-1] * width + terminal]) < 0:
            nonterminal, length = rules[4 * (-action - 1) :][:2]
            stack = stack[: len(stack) - length]
            stack.append(actions[stack[-1] * width + nonterminal] - 1)
        if action > 0:
            possible.add(name)
    return possible
