"""Writes what a step rests on, in RESOLUTE. Whatever is used twice gets a name, and the rest is
written where it is used."""

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Realloc
from cpython.ref cimport PyObject
from cpython.unicode cimport PyUnicode_AsUTF8AndSize, PyUnicode_DecodeUTF8
from libc.string cimport memcpy, strlen

from smtbfm.proofs.steps cimport Expression, Step
from smtbfm.support.arrays cimport reserve

from smtbfm.numbers.digits import write_integer

cdef enum:
    LONGEST_UNNAMED_LEAF = 8  # characters
    NODES_BETWEEN_POLLS = 4096

cdef const char* DIGITS = b"0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

cdef struct Frame:
    PyObject* node  # an Expression or a Step
    int done  # how many of its parts

cdef struct Use:  # of an expression
    int count, name


def write_proof(Step root, list expressions, str prefix, poll):
    """`expressions` lists them all by id. No symbol of the script begins with the prefix."""
    return Printer(expressions, prefix, poll).write(root)


@cython.final
cdef class Printer:
    cdef list expressions
    cdef str prefix
    cdef object poll
    cdef char* text
    cdef Py_ssize_t length, capacity
    cdef Frame* stack
    cdef Use* uses
    cdef int height, stack_capacity, use_capacity, names
    cdef unsigned int nodes

    def __init__(self, expressions, prefix, poll):
        self.expressions, self.prefix, self.poll = expressions, prefix, poll
        reserve(&self.uses, &self.use_capacity, len(expressions), sizeof(Use))

    def __dealloc__(self):
        PyMem_Free(self.text)
        PyMem_Free(self.stack)
        PyMem_Free(self.uses)

    cdef str write(self, Step root):
        cdef Step step
        cdef Expression expression
        cdef list steps = self._count_uses(root)
        for expression in self.expressions[1:]:
            if self.uses[expression.id].count > 1 and (
                expression.args or len(expression.op) > LONGEST_UNNAMED_LEAF
            ) and expression.op[0] != ":":
                self.uses[expression.id].name = self._bind(b"(let ((", expression)
        for step in steps:
            if step.uses > 1:
                step.name = self._bind(b"(let-proof ((", step)
        self._spell(root)
        for _ in range(self.names):
            self._put(b")")
        return PyUnicode_DecodeUTF8(self.text, self.length, "surrogatepass")

    cdef list _count_uses(self, Step root):
        """Return the steps, each after its premises."""
        cdef Step step, premise
        cdef Expression expression, arg
        cdef Frame* top
        cdef int i
        cdef list order = []
        self._push(root)
        while self.height:
            top = &self.stack[self.height - 1]
            step = <Step>top.node
            if top.done < len(step.premises):
                premise = step.premises[top.done]
                if top.done:
                    self.uses[abs(step.literals[step.size + top.done - 1])].count += 1
                top.done += 1
                premise.uses += 1
                if premise.uses == 1:
                    self._push(premise)
                continue
            self.height -= 1
            order.append(step)
            for part in step.rule or ():
                if type(part) is Expression:
                    self.uses[(<Expression>part).id].count += 1
        for i in range(len(self.expressions) - 1, 0, -1):
            if self.uses[i].count:
                expression = self.expressions[i]
                for arg in expression.args:
                    self.uses[arg.id].count += 1
        return order

    cdef int _bind(self, const char* opening, node) except -1:
        self.names += 1
        self._put(opening)
        self._put_name(self.names)
        self._put(b" ")
        self._spell(node)
        self._put(b"))\n")
        return self.names

    cdef int _spell(self, node) except -1:
        cdef int done
        self._push(node)
        while self.height:
            node, done = <object>self.stack[self.height - 1].node, self.stack[self.height - 1].done
            self.stack[self.height - 1].done += 1
            if type(node) is Expression:
                self._continue_list((<Expression>node).op, (<Expression>node).args, done, done)
            elif (<Step>node).rule is not None:
                self._continue_list((<Step>node).rule[0], (<Step>node).rule, done + 1, done)
            else:
                self._continue_chain(<Step>node, done)
        return 0

    cdef int _continue_list(self, str head, tuple parts, int next, int done) except -1:
        if not done:
            if next < len(parts):
                self._put(b"(")
            self._put_text(head)
        if next < len(parts):
            self._put(b" ")
            return self._mention(parts[next])
        self.height -= 1
        return self._put(b")") if done else 0

    cdef int _continue_chain(self, Step step, int done) except -1:
        """The last resolution is the outermost, and of two premises the one with the positive pivot
        goes first. So this works inwards to the chain's start, and out again."""
        cdef int count = len(step.premises) - 1
        cdef int* pivots = step.literals + step.size
        cdef int i
        if done < 2 * count:
            i = count - 1 - done // 2
            if done % 2 == 0:
                self._put(b" (res " if done else b"(res ")
                return self._mention(self.expressions[abs(pivots[i])])
            return self._mention_premise(step, i + 1) if pivots[i] > 0 else 0
        if done == 2 * count:
            return self._mention_premise(step, 0)
        i = done - 2 * count - 1
        if i:
            self._put(b")")
        if i == count:
            self.height -= 1
            return 0
        return self._mention_premise(step, i + 1) if pivots[i] < 0 else 0

    cdef inline int _mention_premise(self, Step step, int position) except -1:
        self._put(b" ")
        return self._mention(step.premises[position])

    cdef int _mention(self, part) except -1:
        """Write the part's name, or see to it that the part is spelled next."""
        cdef int name
        if type(part) is Step:
            name = (<Step>part).name
        elif type(part) is Expression:
            name = self.uses[(<Expression>part).id].name
        else:
            return self._put_text(part if type(part) is str else write_integer(part))
        return self._put_name(name) if name else self._push(part)

    cdef int _push(self, node) except -1:
        self.nodes += 1
        if self.nodes % NODES_BETWEEN_POLLS == 0:
            self.poll()
        reserve(&self.stack, &self.stack_capacity, self.height + 1, sizeof(Frame))
        self.stack[self.height] = Frame(<PyObject*>node, 0)
        self.height += 1
        return 0

    cdef int _put_name(self, int name) except -1:
        cdef char[8] digits
        cdef int first = 8
        while name:
            first -= 1
            digits[first], name = DIGITS[name % 62], name // 62
        self._put_text(self.prefix)
        return self._append(digits + first, 8 - first)

    cdef inline int _put_text(self, str text) except -1:
        cdef Py_ssize_t size
        cdef const char* data
        try:
            data = PyUnicode_AsUTF8AndSize(text, &size)
        except UnicodeEncodeError:  # the script had bytes that are not UTF-8
            encoded = text.encode("utf-8", "surrogatepass")
            return self._append(encoded, len(encoded))
        return self._append(data, size)

    cdef inline int _put(self, const char* text) except -1:
        return self._append(text, strlen(text))

    cdef inline int _append(self, const char* data, Py_ssize_t size) except -1:
        cdef void* grown
        if self.length + size > self.capacity:
            grown = PyMem_Realloc(self.text, 2 * (self.length + size))
            if grown == NULL:
                raise MemoryError
            self.text, self.capacity = <char*>grown, 2 * (self.length + size)
        memcpy(self.text + self.length, data, size)
        self.length += size
        return 0
