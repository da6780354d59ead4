"""What a logic allows.

Clients name logics loosely, so by default only QF_LRA and QF_RDL exclude sorts and functions, and
the prefix QF_ excludes quantifiers. `--strict` holds a script to each part of the name.
"""

from __future__ import annotations

from smtbfm.support.errors import CommandError, excerpt
from smtbfm.terms.sort import INT, NUMERAL, REAL

TYPE_CHECKING = False
if TYPE_CHECKING:
    from smtbfm.syntax.tree import Node

ALWAYS_HELD = ("QF_LRA", "QF_RDL")
STRICT_LOGICS = (
    *ALWAYS_HELD,
    *("QF_LIA", "QF_IDL", "QF_LIRA"),
    *("QF_UF", "QF_UFLRA", "QF_UFLIA", "QF_UFIDL", "QF_UFLIRA"),
    *("LRA", "ALL"),
)


class Logic:
    def __init__(self, name: str, strict: bool) -> None:
        self.name = name
        is_loose = name == "ALL" or not (strict or name in ALWAYS_HELD)
        self.names_ints = "IA" in name or "IDL" in name or "IRA" in name
        self.has_ints = is_loose or self.names_ints
        self.has_reals = is_loose or "RA" in name or "RDL" in name
        self.has_functions = is_loose or "UF" in name  # and declared sorts
        self.has_quantifiers = not name.startswith("QF_")
        self.numeral_sort = INT if self.names_ints else NUMERAL if self.has_ints else REAL

    def require(self, is_allowed: bool, what: str, node: Node) -> None:
        if not is_allowed:
            raise CommandError(f"{what} is outside the logic {excerpt(self.name)}", node.start)
