# cython: cdivision=True
"""A sparse tableau of integer rows, with the value of each variable.

Each BASIC variable owns a row, `den * variable = sum(coeff * entry.var)`, in lowest
terms with `den > 0`. Nonbasic variables only ever move to bounds, and bounds are whole numbers, so
every value is a whole number over its row's `den`: no fraction is ever reduced on its own.

An *original* stands for a variable of the formula, and a *slack* for a form over originals. A BASIC
row mentions only nonbasic variables, is linked into their columns, and has the right value. A slack
may instead be DORMANT, with no row and a value that only sweeps keep up. Its form restores the row.

Formulas have many more forms than variables, and few forms matter to any one check. So a pivot does
not update the row of a slack, but lets it fall dormant.

Whenever the value of a BASIC variable changes, it is a *candidate* to leave. Whenever that of an
original changes, it joins `moved`.
"""

cimport cython
from cpython.mem cimport PyMem_Free

from smtbfm.support.arrays cimport reserve
from smtbfm.support.heap cimport pop, push
from smtbfm.numbers.integers cimport (
    MINUS_ONE, ONE, combination, copy, from_python, gcd, product, quotient, release, sign, store
)


cdef void free_row(Entry* row, int length) noexcept:
    for i in range(length):
        release(row[i].coeff)
    PyMem_Free(row)


cdef int reduce_row(Variable* owner) except -1:
    """Bring a row and its value to lowest terms."""
    cdef Int common = copy(owner.den)
    for i in range(owner.length):
        if common == ONE:
            break
        store(&common, gcd(owner.row[i].coeff, common))
    if common != ONE:
        for i in range(owner.length):
            store(&owner.row[i].coeff, quotient(owner.row[i].coeff, common))
        store(&owner.den, quotient(owner.den, common))
        store(&owner.real, quotient(owner.real, common))
        store(&owner.delta, quotient(owner.delta, common))
        release(common)
    return 0


cdef inline int add_multiple(Int* total, Int a, Int factor) except -1:
    store(total, combination(total[0], ONE, a, factor))
    return 0


cdef class Tableau:
    def __dealloc__(self):
        for var in range(self.size):
            free_row(self.vars[var].row, self.vars[var].length)
            free_row(self.vars[var].form, self.vars[var].form_length)
            release(self.vars[var].form_den)
            PyMem_Free(self.vars[var].slacks)
            PyMem_Free(self.vars[var].column)
            release(self.vars[var].real)
            release(self.vars[var].delta)
            release(self.vars[var].den)
        PyMem_Free(self.vars)
        PyMem_Free(self.candidates.keys)
        PyMem_Free(self.moved)

    def new_variable(self):
        reserve(&self.vars, &self.capacity, self.size + 1, sizeof(Variable))
        self.vars[self.size].den = ONE
        self.size += 1
        return self.size - 1

    def new_row(self, variables, coeffs, den):
        """Make the slack that equals `sum(coeffs[i] * variables[i]) / den`, for originals."""
        cdef int slack = self.new_variable()
        cdef Variable* owner = &self.vars[slack]
        cdef Variable* original
        owner.state, owner.den = DORMANT, from_python(den)
        for var, coeff in zip(variables, coeffs):
            self._append(slack, var, from_python(coeff))
            original = &self.vars[var]
            original.slack_count += 1
            reserve(&original.slacks, &original.slack_capacity, original.slack_count, sizeof(int))
            original.slacks[original.slack_count - 1] = slack
        reduce_row(owner)
        owner.form, owner.form_length, owner.form_den = owner.row, owner.length, copy(owner.den)
        owner.row, owner.length, owner.row_capacity = NULL, 0, 0
        if self.never_drops_rows:
            self.wake(slack)
        return slack

    @cython.final
    cdef int add_candidate(self, int var) except -1:
        """Queue a variable that may break a bound: short rows first, or else by index."""
        cdef Variable* variable = &self.vars[var]
        cdef int64_t length = variable.length
        if variable.is_candidate or not is_bounded(variable):
            return 0
        if variable.state == DORMANT:
            length = estimated_length(self.vars, variable)
        push(&self.candidates, var if self.by_index else length << 32 | var)
        variable.is_candidate = True
        return 0

    @cython.final
    cdef int next_candidate(self) noexcept:
        """There must be one."""
        cdef int var = pop(&self.candidates) & 0x7FFFFFFF
        self.vars[var].is_candidate = False
        return var

    cdef int order_candidates(self, bint by_index) except -1:
        """Those that have lost their bounds drop out."""
        if by_index != self.by_index:
            self.by_index = by_index
            for var in [self.next_candidate() for _ in range(self.candidates.count)]:
                self.add_candidate(var)
        return 0

    cdef int move(self, int var, Int real, Int delta) except -1:
        """Give a nonbasic variable a new value."""
        cdef Variable* moved = &self.vars[var]
        cdef Variable* owner
        cdef Int real_step = combination(real, ONE, moved.real, MINUS_ONE)
        cdef Int delta_step = combination(delta, ONE, moved.delta, MINUS_ONE)
        cdef Int coeff
        store(&moved.real, copy(real))
        store(&moved.delta, copy(delta))
        for slot in range(moved.height):
            owner = &self.vars[moved.column[slot].basic]
            coeff = owner.row[moved.column[slot].position].coeff
            add_multiple(&owner.real, coeff, real_step)
            add_multiple(&owner.delta, coeff, delta_step)
            self._changed(moved.column[slot].basic)
        self._changed(var)
        self.work += 1 + moved.height
        release(real_step)
        release(delta_step)
        return 0

    cdef int pivot(self, int leaving, int position, Int real, Int delta) except -1:
        """Swap a basic variable with the one at `position` in its row, and give it a new value."""
        cdef Variable* old = &self.vars[leaving]
        cdef int entering = old.row[position].var
        cdef Variable* new = &self.vars[entering]
        cdef Int coeff = old.row[position].coeff
        cdef Int direction = ONE * sign(coeff)
        cdef Int old_real = new.real, old_delta = new.delta
        cdef Entry* entry
        cdef Variable* owner
        cdef Cell cell
        cdef bint is_needed
        cdef int i

        # From `den * leaving = rest + coeff * entering` to
        # `|coeff| * entering = direction * (den * leaving - rest)`.
        new.real = combination(old.den, real, coeff, old_real)
        new.delta = combination(old.den, delta, coeff, old_delta)
        store(&new.real, combination(new.real, direction, old.real, -direction))
        store(&new.delta, combination(new.delta, direction, old.delta, -direction))
        new.den = product(coeff, direction)
        self._unlink(&old.row[position])
        new.row, new.length, new.row_capacity = old.row, old.length, old.row_capacity
        old.row, old.length, old.row_capacity = NULL, 0, 0
        new.state, old.state = BASIC, NONBASIC
        new.row[position].var = leaving
        store(&new.row[position].coeff, product(old.den, MINUS_ONE))
        self._link(entering, position)
        store(&old.den, ONE)
        store(&old.real, copy(real))
        store(&old.delta, copy(delta))
        for i in range(new.length):
            entry = &new.row[i]
            if direction == ONE:
                store(&entry.coeff, product(entry.coeff, MINUS_ONE))
            self.vars[entry.var].column[entry.slot].basic = entering
            self.vars[entry.var].mark = i + 1
        self._changed(entering)
        self._changed(leaving)
        self.work += new.length

        while new.height:
            cell = new.column[new.height - 1]
            owner = &self.vars[cell.basic]
            is_needed = owner.form == NULL or (self.keeps_awake and is_bounded(owner))
            if is_needed or self.never_drops_rows:
                self._substitute(cell.basic, cell.position, old_real, old_delta)
                self._changed(cell.basic)
            else:
                self._drop_row(cell.basic)
        for i in range(new.length):
            self.vars[new.row[i].var].mark = 0
        release(old_real)
        release(old_delta)
        return 0

    @cython.final
    cdef int _substitute(self, int basic, int position, Int old_real, Int old_delta) except -1:
        """Replace the entry at `position` by its variable's row, whose entries are marked."""
        cdef Variable* target = &self.vars[basic]
        cdef Variable* source = &self.vars[target.row[position].var]
        cdef Variable* variable
        cdef Entry* entry
        cdef Int coeff = target.row[position].coeff
        cdef Int common = gcd(coeff, source.den)
        cdef Int scale = ONE if source.den == ONE else quotient(source.den, common)
        cdef Int factor = copy(coeff) if common == ONE else quotient(coeff, common)
        cdef int i = 0

        store(&common, product(coeff, MINUS_ONE))
        add_multiple(&target.real, common, old_real)
        add_multiple(&target.delta, common, old_delta)
        store(&target.real, combination(target.real, scale, source.real, factor))
        store(&target.delta, combination(target.delta, scale, source.delta, factor))
        store(&target.den, product(target.den, scale))
        self._remove(basic, position)
        self.work += target.length + source.length

        # A mark turns negative to say that both rows hold the variable.
        while i < target.length:
            entry = &target.row[i]
            variable = &self.vars[entry.var]
            if variable.mark:
                coeff = source.row[variable.mark - 1].coeff
                variable.mark = -variable.mark
                store(&entry.coeff, combination(entry.coeff, scale, coeff, factor))
                if entry.coeff == 0:
                    self._remove(basic, i)
                    continue
            elif scale != ONE:
                store(&entry.coeff, product(entry.coeff, scale))
            i += 1
        for i in range(source.length):
            entry = &source.row[i]
            variable = &self.vars[entry.var]
            if variable.mark < 0:
                variable.mark = -variable.mark
            else:
                self._append(basic, entry.var, product(entry.coeff, factor))
                self._link(basic, target.length - 1)
        release(common)
        release(scale)
        release(factor)
        return reduce_row(target)

    cdef int wake(self, int slack) except -1:
        """Give a dormant slack its row and its value, from those of the originals in its form."""
        cdef Variable* owner = &self.vars[slack]
        cdef Variable* inner
        cdef Entry* entries
        cdef Entry itself
        cdef int count, kept = 0
        cdef Int scale = ONE, factor = 0
        for i in range(owner.form_length):
            inner = &self.vars[owner.form[i].var]
            if inner.den != ONE and inner.den != scale:
                store(&factor, gcd(inner.den, scale))
                store(&factor, quotient(inner.den, factor))
                store(&scale, product(scale, factor))
        store(&owner.real, 0)
        store(&owner.delta, 0)
        for i in range(owner.form_length):
            inner = &self.vars[owner.form[i].var]
            store(&factor, copy(scale) if inner.den == ONE else quotient(scale, inner.den))
            store(&factor, product(factor, owner.form[i].coeff))
            add_multiple(&owner.real, inner.real, factor)
            add_multiple(&owner.delta, inner.delta, factor)
            itself = Entry(owner.form[i].var, 0, ONE)
            entries = &itself if inner.state == NONBASIC else inner.row
            count = 1 if inner.state == NONBASIC else inner.length
            self.work += count
            for j in range(count):
                inner = &self.vars[entries[j].var]
                if inner.mark:
                    add_multiple(&owner.row[inner.mark - 1].coeff, entries[j].coeff, factor)
                else:
                    self._append(slack, entries[j].var, product(entries[j].coeff, factor))
                    inner.mark = owner.length
        for i in range(owner.length):
            self.vars[owner.row[i].var].mark = 0
            if owner.row[i].coeff:
                owner.row[kept] = owner.row[i]
                self._link(slack, kept)
                kept += 1
        owner.length, owner.state, owner.evaluation_work = kept, BASIC, 0
        store(&owner.den, product(owner.form_den, scale))
        release(scale)
        release(factor)
        return reduce_row(owner)

    @cython.final
    cdef void _drop_row(self, int basic) noexcept:
        cdef Variable* owner = &self.vars[basic]
        for i in range(owner.length):
            self._unlink(&owner.row[i])
            release(owner.row[i].coeff)
        owner.length, owner.state, owner.evaluated_in = 0, DORMANT, STALE

    @cython.final
    cdef inline int _changed(self, int var) except -1:
        cdef Variable* variable = &self.vars[var]
        variable.is_reported = False
        if variable.slack_count and not variable.has_moved:
            reserve(&self.moved, &self.moved_capacity, self.moved_count + 1, sizeof(int))
            self.moved[self.moved_count] = var
            self.moved_count += 1
            variable.has_moved = True
        if variable.state == BASIC:
            self.add_candidate(var)
        return 0

    @cython.final
    cdef inline int _append(self, int basic, int var, Int coeff) except -1:
        cdef Variable* owner = &self.vars[basic]
        reserve(&owner.row, &owner.row_capacity, owner.length + 1, sizeof(Entry))
        owner.row[owner.length] = Entry(var, 0, coeff)
        owner.length += 1
        return 0

    @cython.final
    cdef inline int _link(self, int basic, int position) except -1:
        cdef Entry* entry = &self.vars[basic].row[position]
        cdef Variable* variable = &self.vars[entry.var]
        reserve(&variable.column, &variable.column_capacity, variable.height + 1, sizeof(Cell))
        entry.slot = variable.height
        variable.column[variable.height] = Cell(basic, position)
        variable.height += 1
        self.entries += 1
        return 0

    @cython.final
    cdef inline void _unlink(self, Entry* entry) noexcept:
        cdef Variable* variable = &self.vars[entry.var]
        variable.height -= 1
        self.entries -= 1
        cdef Cell last = variable.column[variable.height]
        variable.column[entry.slot] = last
        self.vars[last.basic].row[last.position].slot = entry.slot

    @cython.final
    cdef inline void _remove(self, int basic, int position) noexcept:
        """Drop an entry of a basic row. The row's last entry takes its place."""
        cdef Variable* owner = &self.vars[basic]
        cdef Entry* entry = &owner.row[position]
        self._unlink(entry)
        release(entry.coeff)
        owner.length -= 1
        if position < owner.length:
            entry[0] = owner.row[owner.length]
            self.vars[entry.var].column[entry.slot].position = position
