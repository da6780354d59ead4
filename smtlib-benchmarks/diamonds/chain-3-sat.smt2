; A chain of diamonds: each x is below the next, by way of y or of z.
;
; The last x is then asked to be at most the first (unsat), or at most 1 above it (sat).
;
; smtbfm-bench generate diamonds --size 3 --status sat
(set-logic QF_RDL)
(set-info :status sat)
(declare-const x0 Real)
(declare-const y0 Real)
(declare-const z0 Real)
(declare-const x1 Real)
(assert (or (and (< x0 y0) (< y0 x1)) (and (< x0 z0) (< z0 x1))))
(declare-const y1 Real)
(declare-const z1 Real)
(declare-const x2 Real)
(assert (or (and (< x1 y1) (< y1 x2)) (and (< x1 z1) (< z1 x2))))
(declare-const y2 Real)
(declare-const z2 Real)
(declare-const x3 Real)
(assert (or (and (< x2 y2) (< y2 x3)) (and (< x2 z2) (< z2 x3))))
(assert (<= (- x3 x0) 1))
(check-sat)
(exit)
