"""Reads the command line. Its flags come from the table of options."""

from __future__ import annotations

from smtbfm.support.options import FLAG, OPTIONS, TUNING, Option, Options

# What wrappers pass to z3, cvc5 and Yices to get what smtbfm always does.
IGNORED_FLAGS = ("-in", "-smt2", "--incremental")
IGNORED_LANGUAGES = ("smt2", "smt2.6", "smt2.7", "smtlib", "smtlib2", "smtlib2.6")


def flag_table() -> dict[str, Option]:
    return {
        f"--no-{name}" if option.default is True else f"--{name}": option
        for name, option in OPTIONS.items()
        if option.group == FLAG or name == "random-seed"
    }


def read_value(option: Option, text: str) -> bool | int | float | str:
    """Raises ValueError, which says what was expected."""
    if isinstance(option.default, bool):
        if text in ("true", "false"):
            return text == "true"
        expected = "true or false"
    elif isinstance(option.default, str):
        if text in option.choices or (text and not option.choices):
            return text
        expected = ", ".join(option.choices) or "a name"
    else:
        try:
            number = type(option.default)(text)
            if 0 <= number < float("inf"):
                return number
        except ValueError:
            pass
        expected = f"a {'whole ' if isinstance(option.default, int) else ''}number, 0 or more"
    raise ValueError(f"expected {expected}, not {text[:40]!r}")


def read_tuning(setting: str) -> tuple[str, bool | int | float | str]:
    """Return the attribute and the value for `name=value`."""
    name, _, text = setting.partition("=")
    if name not in OPTIONS or OPTIONS[name].group != TUNING:
        raise ValueError(f"unknown name {name[:40]!r}; --help-tuning lists them")
    return OPTIONS[name].attribute, read_value(OPTIONS[name], text)


def read_command_line(arguments: list[str]) -> tuple[str, Options]:
    """Return the script's path, or "-", and the options. Exits on bad usage and after help."""
    try:
        return read_plain_command_line(arguments)
    except (ValueError, LookupError):
        from smtbfm.cli.usage import parse_arguments

        return parse_arguments(arguments)


def read_plain_command_line(arguments: list[str]) -> tuple[str, Options]:
    """Spares the usual run the import of argparse, and leaves all else to it by raising."""
    flags, options, paths = flag_table(), Options(), []
    unread = arguments[::-1]
    while unread:
        argument = unread.pop()
        if argument == "-" or not argument.startswith("-"):
            paths.append(argument)
        elif argument == "--tune":
            setattr(options, *read_tuning(unread.pop()))
        elif argument not in IGNORED_FLAGS:
            option = flags[argument]
            if isinstance(option.default, bool):
                setattr(options, option.attribute, not option.default)
            elif unread[-1].startswith("-"):
                raise ValueError(argument)
            else:
                setattr(options, option.attribute, read_value(option, unread.pop()))
    (path,) = paths or ["-"]
    return path, options
