/* Included before each compiled module.
 *
 * Code tests the kinds of terms and nodes all the time, as in `term.kind == "sum"`. Cython settles
 * a match by address, but calls the library for every mismatch. Most differ in the first character.
 */

#define PY_SSIZE_T_CLEAN
#include <Python.h>

static inline int compare_strings(PyObject *a, PyObject *b)
{
    if (PyUnicode_CheckExact(a) && PyUnicode_IS_COMPACT_ASCII(a)
        && PyUnicode_CheckExact(b) && PyUnicode_IS_COMPACT_ASCII(b)) {
        /* An empty string has its terminator there. */
        Py_UCS1 first_of_a = *PyUnicode_1BYTE_DATA(a), first_of_b = *PyUnicode_1BYTE_DATA(b);
        if (first_of_a != first_of_b)
            return first_of_a < first_of_b ? -1 : 1;
    }
    return PyUnicode_Compare(a, b);
}

#define PyUnicode_Compare compare_strings
