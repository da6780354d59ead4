"""docs/reference.md keeps in step with the code."""

import re

from smtbfm.cli.flags import flag_table
from smtbfm.interpreter.commands import COMMANDS
from smtbfm.interpreter.settings import COMMAND_LINE_ONLY
from smtbfm.support.options import OPTIONS, STANDARD

from .dialogue import ROOT, run

TEXT = (ROOT / "docs" / "reference.md").read_text("utf-8")


def rows(heading):
    """The cells of the first table under a heading."""
    table = re.search(r"(^\|.*\n)+", TEXT.split(f"## {heading}\n")[1], re.MULTILINE)[0]
    return [
        [cell.strip("`") for cell in line[2:-2].split(" | ")] for line in table.splitlines()[2:]
    ]


def test_flags():
    documented = {row[0].split()[0]: row[1] for row in rows("Flags")}
    assert documented == {"--dialect": "", "--pysmt": ""} | {
        flag: "" if option.name in COMMAND_LINE_ONLY else f":{option.name}"
        for flag, option in flag_table().items()
    }


def test_standard_options_and_their_defaults():
    documented = {row[0]: row[1] for row in rows("Options")}
    assert documented == {
        f":{name}": run(f"(get-option :{name})")[0]
        for name, option in OPTIONS.items()
        if option.group == STANDARD
    }


def test_commands():
    documented = {
        name for row in rows("Commands") for name in re.findall(r"(?:^|`)\(?([a-z-]+)", row[0])
    }
    assert documented == {kind.replace("_", "-") for kind in COMMANDS}


def test_info_keys():
    for row in rows("Info keys"):
        assert run(f"(assert x) (check-sat) (get-info {row[0]})")[-1].startswith("(:")
