"""Two scripts with proofs, in which every assertion and every step is needed."""

import re

from smtbfm.checker.dialogue import check

TOKEN = re.compile(r'"[^"]*"|\|[^|]*\||[^\s()]+|[()]')

ARITHMETIC = (
    """(set-logic QF_LRA)
(declare-const x Real) (declare-const y Real) (declare-const p Bool) (declare-const q Bool)
(define-fun twice ((v Real)) Real (* 2 v))
(assert (! (and (< (twice x) 3) (or p (<= 4 (+ x y)))) :named both))
(assert (=> p q))
(assert (not q))
(assert (>= 2.5 y))
(check-sat)
(get-proof)
""",
    """unsat
(let ((L (< (twice x) 3)) (S (<= 4 (+ x y))) (G (>= 2.5 y)) (Y (<= y 2.5)) (D (* 2 x)))
(let ((O (or p S)))
(let ((A (and L O)))
(let ((N (! A :named both)))
(let-proof ((a (res N (assume N) (res (= N A) (del! N) (=-2 (= N A))))))
(let-proof ((np (res q (res (=> p q) (assume (=> p q)) (=>- (=> p q)))
                       (res (not q) (assume (not q)) (not- (not q))))))
(let-proof ((s (res p (res O (res A a (and- 1 A)) (or- O)) np))
            (b (res G (assume G) (res (= G Y) (expand G) (=-2 (= G Y)))))
            (d (res (= (twice x) D) (expand (twice x)) (symm D (twice x)))))
(res S s (res Y b (res L (res A a (and- 0 A)) (res (= D (twice x)) d
  (farkas 1 L 1 (= D (twice x)) 2 S 2 Y))))))))))))
""",
)
FUNCTIONS = (
    """(set-logic QF_UF)
(declare-sort U 0) (declare-fun f (U) U) (declare-const a U) (declare-const b U) (declare-const c U)
(assert (= a b c))
(assert (distinct (f a) b (f c)))
(check-sat)
(get-proof)
""",
    """unsat
(let ((E (= a b c)) (D (distinct (f a) b (f c))))
(res (= (f a) (f c))
  (res (= a c) (res E (assume E) (=- 0 2 E)) (cong (f a) (f c)))
  (res D (assume D) (distinct- 0 2 D))))
""",
)
EXAMPLES = {"arithmetic": ARITHMETIC, "functions": FUNCTIONS}


def verdict(script, output):
    return check(script, output).verdict


def expression_at(tokens, start):
    """A token, or a list with all that it holds."""
    end, depth = start, 0
    while end < len(tokens) and (end == start or depth > 0):
        depth += {"(": 1, ")": -1}.get(tokens[end], 0)
        end += 1
    return slice(start, end)


def replaced(tokens, place, new):
    return " ".join([*tokens[: place.start], *new, *tokens[place.stop :]])


def places_after(tokens, word):
    return [expression_at(tokens, i + 1) for i, token in enumerate(tokens) if token == word]


def weakened(script):
    """The script less each assertion in turn."""
    tokens = TOKEN.findall(script)
    return [replaced(tokens, place, ["true"]) for place in places_after(tokens, "assert")]
