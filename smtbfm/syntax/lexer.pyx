# cython: boundscheck=False, wraparound=False
"""Cuts a stream of text into commands, and those into tokens, by the grammar's automaton.

The text may arrive in any pieces. Each character is read once, and a command is handed over as
soon as its closing parenthesis is read, well formed or not: that is also how reading recovers.
"""

cimport cython
from cpython.bytes cimport PyBytes_FromStringAndSize
from cpython.mem cimport PyMem_Free, PyMem_Realloc
from cpython.unicode cimport PyUnicode_DATA, PyUnicode_KIND, PyUnicode_READ

from smtbfm.support.errors import CommandError

cdef Py_ssize_t MAX_DEPTH = 5_000_000
cdef Py_ssize_t MAX_TOKEN_LENGTH = 10_000_000
cdef Py_ssize_t MAX_COMMAND_LENGTH = 500_000_000  # so offsets and counts of nodes fit an int


cdef class Passage:
    """The text and tokens of one command, or of one stray token between commands.

    Offsets count from its first character. `defect` is a CommandError if it passes a limit, and
    the text and the tokens then stop early.
    """

    def __len__(self):
        return len(self.tokens) // sizeof(Token)

    def __getitem__(self, Py_ssize_t index):
        """The terminal, start and end of a token."""
        if not 0 <= index < len(self):
            raise IndexError(index)
        cdef Token token = (<const Token *><const char *>self.tokens)[index]
        return token.terminal, token.start, token.end

    def place(self, Py_ssize_t offset):
        """The line and column of an offset."""
        breaks = self.text.count("\n", 0, offset)
        if not breaks:
            return self.line, self.column + offset
        return self.line + breaks, offset - self.text.rfind("\n", 0, offset)


@cython.final
cdef class Lexer:
    cdef tuple automaton  # owns what the three pointers point to
    cdef const short *class_of
    cdef const short *moves
    cdef const short *terminal_of
    cdef Py_ssize_t class_count
    cdef bytes is_ignored
    cdef int opening, closing

    cdef str chunk
    cdef Py_ssize_t cursor  # in the chunk; all other positions count from the start of the input
    cdef Py_ssize_t chunk_start, line, line_start
    cdef int state

    cdef Py_ssize_t token_start, passage_start, passage_line, passage_column, depth
    cdef list earlier_text  # the passage's share of the chunks before this one
    cdef object defect
    cdef Token *tokens
    cdef Py_ssize_t count, capacity

    def __cinit__(self, tables, str dialect="standard"):
        self.automaton = tables.automata[dialect]
        class_of, moves, terminal_of = self.automaton
        self.class_of = <const short *><const char *>class_of
        self.moves = <const short *><const char *>moves
        self.terminal_of = <const short *><const char *>terminal_of
        self.class_count = len(moves) // len(terminal_of)
        self.is_ignored = bytes([name in tables.ignored for name in tables.terminals])
        self.opening = tables.terminals.index("LPAR")
        self.closing = tables.terminals.index("RPAR")
        self.chunk = ""
        self.line = 1
        self.earlier_text = []

    def __dealloc__(self):
        PyMem_Free(self.tokens)

    @property
    def inside_command(self):
        return self.depth > 0 or self.inside_token()

    @property
    def place(self):
        """The line and column of the next character."""
        return self.line, self.chunk_start + self.cursor - self.line_start + 1

    def feed(self, str text not None):
        """Add to the input."""
        if self.inside_command and self.defect is None:
            self.earlier_text.append(self.passage_text_in_chunk())
        self.chunk = self.chunk[self.cursor:] + text
        self.chunk_start += self.cursor
        self.cursor = 0

    def discard(self):
        """Forget the unfinished command and the unread input."""
        self.chunk_start += self.cursor
        self.chunk, self.cursor = "", 0
        self.start_afresh()

    def next_passage(self):
        """The next passage, or None if the input so far completes none."""
        cdef str chunk = self.chunk
        cdef Py_ssize_t i = self.cursor, length = len(chunk)
        cdef int state = self.state, target, terminal
        cdef const char *is_ignored = self.is_ignored
        cdef int width = PyUnicode_KIND(chunk)
        cdef void *chars = PyUnicode_DATA(chunk)
        cdef Py_UCS4 code
        while i < length:
            if state == 0:
                self.begin_token(self.chunk_start + i)
            code = PyUnicode_READ(width, chars, i)
            target = self.move(state, code)
            if target:
                state = target
                i += 1
                if code == "\n":
                    self.line += 1
                    self.line_start = self.chunk_start + i
                if self.terminal_of[state] != self.closing:
                    # Most characters leave the state as it is, and this loop need not wait for it.
                    while i < length:
                        code = PyUnicode_READ(width, chars, i)
                        if self.move(state, code) != state or code == "\n":
                            break
                        i += 1
                    continue
            self.cursor = i
            terminal = self.terminal_of[state]
            if not is_ignored[terminal] and self.end_token(terminal):
                return self.take_passage()
            state = 0
        self.cursor, self.state = i, state
        if self.inside_command:
            self.check_lengths(self.inside_token())
        return None

    def last_passage(self):
        """What is left when the input has ended and `next_passage` has no more, or None."""
        if not self.inside_command:
            return None
        if self.inside_token():
            self.end_token(self.terminal_of[self.state])
        return self.take_passage()

    cdef inline int move(self, int state, unsigned int code) noexcept:
        return self.moves[state * self.class_count + self.class_of[min(code, 128u)]]

    cdef inline bint inside_token(self) noexcept:
        return self.state and not (<const char *>self.is_ignored)[self.terminal_of[self.state]]

    cdef inline void begin_token(self, Py_ssize_t position) noexcept:
        self.token_start = position
        if self.depth == 0:
            self.passage_start = position
            self.passage_line = self.line
            self.passage_column = position - self.line_start + 1

    cdef inline bint end_token(self, int terminal) except -1:
        """Record the token that ends at the cursor, and say whether it ends the passage."""
        cdef Py_ssize_t end = self.chunk_start + self.cursor - self.passage_start
        if terminal == self.opening:
            self.depth += 1
            if self.depth > MAX_DEPTH and self.defect is None:
                self.refuse(f"nesting too deep: the limit is {MAX_DEPTH} levels", self.token_start)
        elif terminal == self.closing and self.depth > 0:
            self.depth -= 1
        if end > MAX_TOKEN_LENGTH:  # the lower of the two limits
            self.check_lengths(True)
        if self.defect is None:
            if self.count == self.capacity:
                self.grow()
            self.tokens[self.count] = Token(terminal, self.token_start - self.passage_start, end)
            self.count += 1
        return self.depth == 0

    cdef int check_lengths(self, bint in_token) except -1:
        cdef Py_ssize_t position = self.chunk_start + self.cursor
        if self.defect is not None:
            return 0
        if in_token and position - self.token_start > MAX_TOKEN_LENGTH:
            self.refuse(
                f"token too long: the limit is {MAX_TOKEN_LENGTH} characters", self.token_start
            )
        elif position - self.passage_start > MAX_COMMAND_LENGTH:
            self.refuse(
                f"command too long: the limit is {MAX_COMMAND_LENGTH} characters",
                self.passage_start,
            )
        return 0

    cdef int refuse(self, str message, Py_ssize_t position) except -1:
        """From here on the passage is only skipped, so it takes no more memory."""
        self.defect = CommandError(message, position - self.passage_start)
        self.earlier_text.append(self.passage_text_in_chunk())
        return 0

    cdef int grow(self) except -1:
        cdef Py_ssize_t capacity = 2 * self.capacity + 256
        cdef Token *tokens = <Token *>PyMem_Realloc(self.tokens, capacity * sizeof(Token))
        if tokens == NULL:
            raise MemoryError
        self.tokens, self.capacity = tokens, capacity
        return 0

    cdef str passage_text_in_chunk(self):
        return self.chunk[max(self.passage_start - self.chunk_start, 0):self.cursor]

    cdef Passage take_passage(self):
        cdef Passage passage = Passage.__new__(Passage)
        passage.text = self.passage_text_in_chunk() if self.defect is None else ""
        if self.earlier_text:
            passage.text = "".join([*self.earlier_text, passage.text])
        passage.line, passage.column = self.passage_line, self.passage_column
        passage.defect = self.defect
        passage.tokens = PyBytes_FromStringAndSize(<char *>self.tokens, self.count * sizeof(Token))
        self.start_afresh()
        return passage

    cdef start_afresh(self):
        if self.earlier_text:
            self.earlier_text = []
        self.defect = None
        self.state = self.depth = self.count = 0
