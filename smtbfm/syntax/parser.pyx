# cython: boundscheck=False, wraparound=False
"""Runs Lark's LALR tables over the tokens of one command, and builds the tree that Lark would."""

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Realloc

from smtbfm.syntax.lexer cimport Passage, Token
from smtbfm.syntax.tree cimport Cell, Tree, Vocabulary

cdef Py_ssize_t STATES_TO_EXPLAIN = 100  # more than one token's reductions can pop


cdef struct Rule:
    short nonterminal
    short length
    short is_inlined  # it hands its children to its parent
    short is_optional  # it does so if there is only one


cdef struct Entry:  # of the stack, for one symbol of the grammar
    int state
    int start  # in the text
    int first_cell  # the symbol's cells run from here to the next entry's
    int nodes_below  # how many parentless nodes the entries below it hold


cdef inline int add_cell(Tree tree, int kind, int start, int end, int first, int children) except -1:
    if tree.count == tree.capacity:
        tree.grow(2 * tree.capacity)
    tree.cells[tree.count] = Cell(kind, start, end, tree.count - first + 1, children)
    tree.count += 1
    return 0


@cython.final
cdef class Parser:
    cdef object tables  # owns what the three pointers point to
    cdef const short *actions
    cdef const short *kept
    cdef const Rule *rules
    cdef Vocabulary vocabulary
    cdef int symbol_count, start_state, end_state, end_terminal, terminal_count
    cdef Entry *stack
    cdef Py_ssize_t capacity

    def __cinit__(self, tables):
        self.tables = tables
        actions, kept, rules = tables.actions, tables.kept, tables.rules
        self.actions = <const short *><const char *>actions
        self.kept = <const short *><const char *>kept
        self.rules = <const Rule *><const char *>rules
        self.vocabulary = Vocabulary(tables.terminals + tables.node_kinds)
        self.terminal_count = len(tables.terminals)
        self.symbol_count = tables.symbol_count
        self.start_state, self.end_state = tables.start_state, tables.end_state
        self.end_terminal = tables.terminals.index("$END")
        self.grow()

    def __dealloc__(self):
        PyMem_Free(self.stack)

    def parse(self, Passage passage not None):
        """Return the command's tree, or raise CommandError."""
        if passage.defect is not None:
            raise passage.defect
        cdef const Token *tokens = <const Token *><const char *>passage.tokens
        cdef Py_ssize_t count = len(passage), index, top = 0
        cdef int action, kind, children, end = 0, nodes = 0, state = self.start_state
        cdef const short *actions = self.actions
        cdef Py_ssize_t width = self.symbol_count
        cdef Token token
        cdef Entry *entry
        cdef const Rule *rule
        cdef Tree tree = Tree.__new__(Tree)
        tree.vocabulary, tree.source = self.vocabulary, passage.text
        tree.grow(count + 1)
        self.stack[0] = Entry(state, 0, 0, 0)
        for index in range(count + 1):
            token = tokens[index] if index < count else Token(self.end_terminal, end, end)
            action = actions[state * width + token.terminal]
            while action < 0:
                rule = &self.rules[-action - 1]
                if rule.length:
                    top -= rule.length - 1
                else:
                    top = self.push(top, token.start, tree.count, nodes)
                entry = &self.stack[top]
                children = nodes - entry.nodes_below
                if not (rule.is_inlined or (rule.is_optional and children == 1)):
                    kind = self.terminal_count - action - 1
                    add_cell(tree, kind, entry.start, end, entry.first_cell, children)
                    nodes = entry.nodes_below + 1
                state = entry.state = actions[(entry - 1).state * width + rule.nonterminal] - 1
                action = actions[state * width + token.terminal]
            if index == count and state == self.end_state:
                break
            if action == 0:
                raise self.syntax_error(passage, index, top)
            top = self.push(top, token.start, tree.count, nodes)
            state = self.stack[top].state = action - 1
            if self.kept[state]:
                add_cell(tree, token.terminal, token.start, token.end, tree.count, -1)
                nodes += 1
            end = token.end
        return tree.node(tree.count - 1)

    cdef inline Py_ssize_t push(self, Py_ssize_t top, int start, int cell, int nodes) except -1:
        """Return the new top, whose state is yet to be set."""
        top += 1
        if top == self.capacity:
            self.grow()
        self.stack[top] = Entry(0, start, cell, nodes)
        return top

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
