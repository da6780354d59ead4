from smtbfm.syntax.lexer import Passage
from smtbfm.syntax.tables import Tables
from smtbfm.syntax.tree import Node

class Parser:
    def __init__(self, tables: Tables) -> None: ...
    def parse(self, passage: Passage) -> Node: ...
