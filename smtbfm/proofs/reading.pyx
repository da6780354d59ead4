"""From the tree of a term to its expression: `let` is expanded, and all else stays as written.

The interpreter has accepted the term, so its names and sorts are right.
"""

cimport cython

from smtbfm.syntax.tree cimport Node, Tree

from smtbfm.proofs.errors import NoProof

cdef enum:
    CELLS_BETWEEN_POLLS = 4096


@cython.final
cdef class Reader:
    cdef readonly dict labelled  # the term of each label that it has passed
    cdef object make, symbol, poll

    def __init__(self, make, symbol, poll):
        self.make, self.symbol, self.poll = make, symbol, poll
        self.labelled = {}

    def read(self, Node term, dict local):
        """The tree lies in postorder, so each term leaves its expression on a stack."""
        cdef Tree tree = term.tree
        cdef Py_ssize_t cell, first
        cdef list stack = [], shadowed = []
        cdef dict indexed = {}  # the spellings of such heads, by their first cells
        for cell in range(tree.first(term.index), term.index + 1):
            if cell % CELLS_BETWEEN_POLLS == 0:
                self.poll()
            if tree.child_count(cell) < 0:
                continue
            kind = tree.kind(cell)
            if kind == "name" or kind == "ascription":
                name = tree.name(tree.first(cell))
                stack.append(local.get(name) or self.make(self.symbol(name), ()))
            elif kind == "application":
                op = indexed.get(tree.first(cell)) or self.symbol(tree.name(tree.first(cell)))
                first = len(stack) - tree.child_count(cell) + 1
                stack[first:] = [self.make(op, tuple(stack[first:]))]
            elif kind == "number":
                stack.append(self.make(tree.text(cell), ()))
            elif kind == "bindings":
                shadowed.append(bind(tree, cell, local, stack))
            elif kind == "let":
                local.update(shadowed.pop())
            elif kind == "annotated":
                stack.append(self._annotated(tree.node(cell), stack.pop()))
            elif kind == "indexed":
                words = [word.name for word in tree.node(cell).children]
                indexed[tree.first(cell)] = f"(_ {' '.join(words)})"
            elif kind == "variables":
                raise NoProof("a quantifier was eliminated, and proofs do not cover that")
        return stack[0]

    cdef _annotated(self, Node annotated, term):
        words = []
        for attribute in annotated.children[1:]:
            words += [part.text for part in attribute.children]
            if attribute.children[0].text == ":named":
                self.labelled.setdefault(attribute.children[1].name, term)
        return self.make("!", (term, self.make(" ".join(words), ())))


cdef dict bind(Tree tree, Py_ssize_t bindings, dict local, list stack):
    """Return what the names meant before. Of two bindings of one name, the later holds."""
    cdef dict shadowed = {}
    cdef Py_ssize_t symbol = bindings
    for _ in range(tree.child_count(bindings)):
        symbol = tree.first(symbol - 1)
        name, value = tree.name(symbol), stack.pop()
        if name not in shadowed:
            shadowed[name], local[name] = local.get(name), value
    return shadowed
