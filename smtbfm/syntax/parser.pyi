from smtbfm.syntax.lexer import Passage
from smtbfm.syntax.tables import Tables

class Node:
    kind: str
    text: str
    children: tuple[Node, ...]
    start: int
    end: int

class Parser:
    def __init__(self, tables: Tables) -> None: ...
    def parse(self, passage: Passage) -> Node: ...
