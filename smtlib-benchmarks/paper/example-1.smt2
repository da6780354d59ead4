; Example 1 of Strichman, "Deciding Disjunctive Linear Arithmetic with SAT": a conjunction.
; Eliminating x1 gives 2*x3 <= 0, which contradicts the last assertion.
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const x1 Real)
(declare-const x2 Real)
(declare-const x3 Real)
(assert (<= (- x1 x2) 0))
(assert (<= (- x1 x3) 0))
(assert (<= (+ (- x1) (* 2 x3) x2) 0))
(assert (<= (- x3) (- 1)))
(check-sat)
(exit)
