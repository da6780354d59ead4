; Random structure: a row of pairs of inequalities, with `and` or `or` between neighbours.
;
; `and` binds tighter than `or`. Each inequality has `width` variables; 0 makes it dense.
;
; smtbfm-bench generate random-structure --variables 4 --clauses 8 --width 0 --seed 0
(set-logic QF_LRA)
(set-info :status sat)
(declare-const x0 Real)
(declare-const x1 Real)
(declare-const x2 Real)
(declare-const x3 Real)
(assert (or
  (<= (+ (* 2 x0) (* 3 x1) (* (- 9) x2) (* (- 2) x3)) 6)
  (and
    (<= (+ (* (- 1) x0) (* 5 x1) (* 1 x2) (* 8 x3)) (- 4))
    (<= (+ (* (- 1) x0) (* (- 6) x1) (* (- 7) x2) (* 9 x3)) (- 2))
    (<= (+ (* 7 x0) (* 9 x1) (* (- 6) x2) (* (- 1) x3)) (- 7))
    (<= (+ (* 5 x1) (* 7 x2) (* (- 7) x3)) 1))
  (<= (+ (* 9 x0) (* 10 x1) (* (- 4) x2) (* 7 x3)) 5)
  (<= (+ (* 6 x0) (* (- 2) x1) (* (- 9) x2) (* 7 x3)) (- 10))
  (and
    (<= (+ (* 2 x0) (* 10 x1) (* (- 10) x2) (* 9 x3)) 5)
    (<= (+ (* (- 3) x1) (* (- 8) x3)) (- 4))
    (<= (+ (* (- 3) x0) (* (- 3) x1) (* (- 6) x2) (* 7 x3)) 4))
  (and
    (<= (+ (* 6 x1) (* 5 x2) (* (- 7) x3)) (- 1))
    (<= (+ (* (- 7) x0) (* 7 x1) (* 7 x3)) (- 4))
    (<= (+ (* 9 x0) (* 7 x1) (* 8 x2) (* (- 1) x3)) 4))
  (<= (+ (* 2 x0) (* 8 x2) (* (- 3) x3)) (- 1))
  (<= (+ (* (- 5) x0) (* (- 9) x1) (* 9 x2) (* (- 2) x3)) 5)
  (<= (+ (* (- 6) x0) (* (- 6) x1) (* (- 9) x2) (* (- 8) x3)) 7)))
(check-sat)
(exit)
