# cython: cdivision=True
"""A sparse tableau of integer rows, with the value of each variable.

Each variable that is not NONBASIC owns a row, `den * variable = sum(coeff * entry.var)`, in lowest
terms with `den > 0`. Nonbasic variables only ever move to bounds, and bounds are whole numbers, so
every value is a whole number over its row's `den`: no fraction is ever reduced on its own.

A BASIC row mentions only nonbasic variables, is linked into their columns, and has the right value.
A PARKED row is still a true equation, but it is in no column, so pivots leave it alone: its value
is stale, and its variables may have become basic since. A row is parked when a pivot would change
it while its variable has no bound. Parked rows never depend on each other in a cycle, since each
mentions only variables that were nonbasic when it was written, or that are older than itself.

Whenever a row's value changes, its variable joins the heap of suspects.
"""

cimport cython
from cpython.mem cimport PyMem_Free

from smtbfm.simplex.arrays cimport reserve
from smtbfm.simplex.integers cimport (
    MINUS_ONE, ONE, combination, copy, from_python, gcd, product, quotient, release, sign, store
)


cdef inline bint is_bounded(Variable* variable) noexcept:
    return variable.bound[LOWER] or variable.bound[UPPER]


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
            PyMem_Free(self.vars[var].column)
            release(self.vars[var].real)
            release(self.vars[var].delta)
            release(self.vars[var].den)
        PyMem_Free(self.vars)
        PyMem_Free(self.suspects)
        PyMem_Free(self.stack)

    def new_variable(self):
        reserve(&self.vars, &self.capacity, self.size + 1, sizeof(Variable))
        self.vars[self.size].den = ONE
        self.size += 1
        return self.size - 1

    def new_row(self, variables, coeffs, den):
        """Make the variable that equals `sum(coeffs[i] * variables[i]) / den`."""
        cdef int basic = self.new_variable()
        self.vars[basic].state = PARKED
        self.vars[basic].den = from_python(den)
        for var, coeff in zip(variables, coeffs):
            self._append(basic, var, from_python(coeff))
        reduce_row(&self.vars[basic])
        return basic

    @cython.final
    cdef int suspect(self, int var) except -1:
        """Queue a variable that may break a bound: short rows first, or else by index."""
        cdef int64_t key = var
        cdef int at = self.suspect_count
        if self.vars[var].suspect or not is_bounded(&self.vars[var]):
            return 0
        reserve(&self.suspects, &self.suspect_capacity, at + 1, sizeof(int64_t))
        self.vars[var].suspect = True
        self.suspect_count += 1
        if not self.by_index:
            key |= <int64_t>self.vars[var].length << 32
        while at and self.suspects[(at - 1) // 2] > key:
            self.suspects[at] = self.suspects[(at - 1) // 2]
            at = (at - 1) // 2
        self.suspects[at] = key
        return 0

    @cython.final
    cdef int next_suspect(self) noexcept:
        """Take the first suspect off the heap, which is not empty."""
        cdef int var = self.suspects[0] & 0x7FFFFFFF
        cdef int at = 0, child = 1
        self.suspect_count -= 1
        cdef int64_t last = self.suspects[self.suspect_count]
        while child < self.suspect_count:
            if child + 1 < self.suspect_count and self.suspects[child + 1] < self.suspects[child]:
                child += 1
            if last <= self.suspects[child]:
                break
            self.suspects[at] = self.suspects[child]
            at, child = child, 2 * child + 1
        self.suspects[at] = last
        self.vars[var].suspect = False
        return var

    cdef int order_suspects(self, bint by_index) except -1:
        if by_index != self.by_index:
            self.by_index = by_index
            for var in [self.next_suspect() for _ in range(self.suspect_count)]:
                self.suspect(var)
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
            self.suspect(moved.column[slot].basic)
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
        cdef Cell cell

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
        self.suspect(entering)
        self.work += new.length

        while new.height:
            cell = new.column[new.height - 1]
            if is_bounded(&self.vars[cell.basic]):
                self._substitute(cell.basic, cell.position, old_real, old_delta)
                self.suspect(cell.basic)
            else:
                self._park(cell.basic)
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

    cdef int unpark(self, int var) except -1:
        """Make a parked variable basic, after refreshing the parked rows that it depends on."""
        cdef Variable* owner
        cdef Cell* top
        cdef int depth = 1, inner
        reserve(&self.stack, &self.stack_capacity, self.size, sizeof(Cell))
        self.stack[0] = Cell(var, 0)
        while depth:
            top = &self.stack[depth - 1]
            owner = &self.vars[top.basic]
            if top.position == owner.length:
                self._refresh(top.basic)
                depth -= 1
                continue
            inner = owner.row[top.position].var
            top.position += 1
            if self.vars[inner].state == PARKED:
                self.stack[depth] = Cell(inner, 0)
                depth += 1

        owner = &self.vars[var]
        owner.state = BASIC
        for i in range(owner.length):
            self._link(var, i)
            add_multiple(&owner.real, owner.row[i].coeff, self.vars[owner.row[i].var].real)
            add_multiple(&owner.delta, owner.row[i].coeff, self.vars[owner.row[i].var].delta)
        return 0

    @cython.final
    cdef int _refresh(self, int parked) except -1:
        """Rewrite a parked row over nonbasic variables. The rows it mentions are already so."""
        cdef Variable* owner = &self.vars[parked]
        cdef Variable* inner
        cdef Entry* stale = owner.row
        cdef Entry* entry
        cdef Entry itself
        cdef int stale_length = owner.length, count, kept = 0
        cdef Int scale = ONE, factor = 0
        cdef bint fresh = True
        store(&owner.real, 0)
        store(&owner.delta, 0)
        self.work += stale_length
        for i in range(stale_length):
            inner = &self.vars[stale[i].var]
            fresh = fresh and inner.state == NONBASIC
            if inner.den != ONE:
                store(&factor, gcd(inner.den, scale))
                store(&factor, quotient(inner.den, factor))
                store(&scale, product(scale, factor))
        if fresh:
            return 0

        owner.row, owner.length, owner.row_capacity = NULL, 0, 0
        for i in range(stale_length):
            inner = &self.vars[stale[i].var]
            store(&factor, copy(scale) if inner.den == ONE else quotient(scale, inner.den))
            store(&factor, product(factor, stale[i].coeff))
            itself = Entry(stale[i].var, 0, ONE)
            entry = &itself if inner.state == NONBASIC else inner.row
            count = 1 if inner.state == NONBASIC else inner.length
            self.work += count
            for j in range(count):
                inner = &self.vars[entry[j].var]
                if inner.mark:
                    add_multiple(&owner.row[inner.mark - 1].coeff, entry[j].coeff, factor)
                else:
                    self._append(parked, entry[j].var, product(entry[j].coeff, factor))
                    inner.mark = owner.length
        for i in range(owner.length):
            self.vars[owner.row[i].var].mark = 0
            if owner.row[i].coeff:
                owner.row[kept] = owner.row[i]
                kept += 1
        owner.length = kept
        store(&owner.den, product(owner.den, scale))
        free_row(stale, stale_length)
        release(scale)
        release(factor)
        return reduce_row(owner)

    @cython.final
    cdef void _park(self, int basic) noexcept:
        self.vars[basic].state = PARKED
        for i in range(self.vars[basic].length):
            self._unlink(&self.vars[basic].row[i])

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
        return 0

    @cython.final
    cdef inline void _unlink(self, Entry* entry) noexcept:
        cdef Variable* variable = &self.vars[entry.var]
        variable.height -= 1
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
