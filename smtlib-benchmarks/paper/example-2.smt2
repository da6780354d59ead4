; Examples 2 and 3 of Strichman, "Deciding Disjunctive Linear Arithmetic with SAT":
; e1 and (e2 or e3). The three cannot hold together, but no case needs them to, so the
; conjunctions matrix spares the resolvent that would say so.
(set-logic QF_LRA)
(set-info :status sat)
(declare-const x1 Real)
(declare-const x2 Real)
(declare-const x3 Real)
(define-fun e1 () Bool (<= (- (* 2 x1) x2) 0))
(define-fun e2 () Bool (<= (- (* 2 x2) (* 4 x3)) 0))
(define-fun e3 () Bool (<= (- x3 x1) (- 1)))
(assert (and e1 (or e2 e3)))
(check-sat)
(exit)
