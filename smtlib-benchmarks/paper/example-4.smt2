; Example 4 of Strichman, "Deciding Disjunctive Linear Arithmetic with SAT", on the predicates
; of Example 2. Each two of them share a case, so the conjunctions matrix is all ones and cannot
; tell that no case holds all three.
(set-logic QF_LRA)
(set-info :status sat)
(declare-const x1 Real)
(declare-const x2 Real)
(declare-const x3 Real)
(define-fun e1 () Bool (<= (- (* 2 x1) x2) 0))
(define-fun e2 () Bool (<= (- (* 2 x2) (* 4 x3)) 0))
(define-fun e3 () Bool (<= (- x3 x1) (- 1)))
(assert (or (and e1 (or e2 e3)) (and e2 e3)))
(check-sat)
(exit)
