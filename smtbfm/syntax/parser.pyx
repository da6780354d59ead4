# cython: boundscheck=False, wraparound=False
"""Runs Lark's LALR tables over the tokens of one command, and builds the tree that Lark would."""

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Realloc

from smtbfm.syntax.lexer cimport Passage, Token

from sys import intern

from smtbfm.syntax import tables as shaping

cdef short MAKE_NODE = shaping.MAKE_NODE
cdef short KEEP_ONLY_CHILD = shaping.KEEP_ONLY_CHILD
cdef Py_ssize_t STATES_TO_EXPLAIN = 100  # more than one token's reductions can pop


cdef struct Rule:
    short nonterminal
    short length
    short shaping


cdef struct Entry:  # of the stack, for one symbol of the grammar
    int state
    int first_node  # the symbol's nodes run from here to the next entry's
    int start


cdef class Node:
    """A token, with its `text`, or a rule, with its `children`.

    `kind` is the name in the grammar, interned. `start` and `end` are offsets in the passage.
    """

    def __init__(self):
        raise TypeError("only the parser makes nodes")

    def __repr__(self):
        return f"<{self.kind} {self.text or len(self.children)}>"


cdef inline Node new_node(str kind, str text, tuple children, int start, int end):
    cdef Node node = Node.__new__(Node)
    node.kind, node.text, node.children = kind, text, children
    node.start, node.end = start, end
    return node


@cython.final
cdef class Parser:
    cdef object tables  # owns what the three pointers point to
    cdef const short *actions
    cdef const short *kept
    cdef const Rule *rules
    cdef list terminals, node_kinds
    cdef int symbol_count, start_state, end_state, end_terminal
    cdef Entry *stack
    cdef Py_ssize_t capacity

    def __cinit__(self, tables):
        self.tables = tables
        actions, kept, rules = tables.actions, tables.kept, tables.rules
        self.actions = <const short *><const char *>actions
        self.kept = <const short *><const char *>kept
        self.rules = <const Rule *><const char *>rules
        self.terminals = [intern(name) for name in tables.terminals]
        self.node_kinds = [intern(kind) for kind in tables.node_kinds]
        self.symbol_count = tables.symbol_count
        self.start_state, self.end_state = tables.start_state, tables.end_state
        self.end_terminal = self.terminals.index("$END")
        self.grow()

    def __dealloc__(self):
        PyMem_Free(self.stack)

    def parse(self, Passage passage not None):
        """Return the command's tree, or raise CommandError."""
        if passage.defect is not None:
            raise passage.defect
        cdef const Token *tokens = <const Token *><const char *>passage.tokens
        cdef Py_ssize_t count = len(passage), index = 0, top = 0
        cdef int action, end = 0
        cdef Token token
        cdef Entry entry
        cdef Rule rule
        cdef list nodes = []
        cdef dict texts = {}  # a large command repeats few names many times
        self.stack[0] = Entry(self.start_state, 0, 0)
        while index < count or self.stack[top].state != self.end_state:
            token = tokens[index] if index < count else Token(self.end_terminal, end, end)
            action = self.actions[self.stack[top].state * self.symbol_count + token.terminal]
            entry = Entry(action - 1, len(nodes), token.start)
            if action > 0:
                if self.kept[token.terminal]:
                    text = passage.text[token.start:token.end]
                    text = texts.setdefault(text, text)
                    kind = self.terminals[token.terminal]
                    nodes.append(new_node(kind, text, (), token.start, token.end))
                end = token.end
                index += 1
            elif action < 0:
                rule = self.rules[-action - 1]
                if rule.length:
                    top -= rule.length
                    entry = self.stack[top + 1]
                if rule.shaping == MAKE_NODE or (
                    rule.shaping == KEEP_ONLY_CHILD and len(nodes) - entry.first_node != 1
                ):
                    children = tuple(nodes[entry.first_node:])
                    del nodes[entry.first_node:]
                    kind = self.node_kinds[-action - 1]
                    nodes.append(new_node(kind, "", children, entry.start, end))
                action = self.actions[self.stack[top].state * self.symbol_count + rule.nonterminal]
                entry.state = action - 1
            else:
                raise self.syntax_error(passage, index, top)
            top += 1
            if top == self.capacity:
                self.grow()
            self.stack[top] = entry
        return nodes[0]

    cdef syntax_error(self, Passage passage, Py_ssize_t index, Py_ssize_t top):
        from smtbfm.syntax.diagnosis import explain

        states = [self.stack[i].state for i in range(max(top - STATES_TO_EXPLAIN, 0), top + 1)]
        return explain(self.tables, passage, index, states)

    cdef int grow(self) except -1:
        cdef Py_ssize_t capacity = 2 * self.capacity + 256
        cdef Entry *stack = <Entry *>PyMem_Realloc(self.stack, capacity * sizeof(Entry))
        if stack == NULL:
            raise MemoryError
        self.stack, self.capacity = stack, capacity
        return 0
