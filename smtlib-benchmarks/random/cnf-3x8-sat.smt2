; Random 2-CNF: each clause is a disjunction of two linear inequalities.
;
; Each inequality has `width` variables; 0 makes it dense.
;
; smtbfm-bench generate random-cnf --variables 3 --clauses 8 --width 2 --seed 0
(set-logic QF_LRA)
(set-info :status sat)
(declare-const x0 Real)
(declare-const x1 Real)
(declare-const x2 Real)
(assert (or (<= (+ (* (- 9) x1) (* (- 2) x2)) 6) (<= (+ (* (- 1) x1) (* 6 x2)) 1)))
(assert (or (<= (+ (* (- 6) x0) (* 7 x2)) (- 1)) (<= (+ (* 10 x0) (* (- 2) x2)) 7)))
(assert (or (<= (+ (* (- 7) x0) (* (- 1) x2)) (- 8)) (<= (+ (* 8 x1) (* 6 x2)) (- 7))))
(assert (or (<= (+ (* 1 x1) (* 10 x2)) 10) (<= (+ (* 5 x0) (* 7 x1)) (- 2))))
(assert (or (<= (+ (* (- 8) x0) (* 3 x2)) 10) (<= (+ (* 1 x0) (* (- 3) x1)) 0)))
(assert (or (<= (+ (* 9 x0) (* (- 4) x2)) (- 3)) (<= (+ (* 8 x0) (* 5 x2)) (- 8))))
(assert (or (<= (+ (* 7 x0) (* 6 x1)) (- 7)) (<= (+ (* (- 7) x1) (* 8 x2)) 0)))
(assert (or (<= (+ (* 8 x0) (* 10 x2)) 8) (<= (+ (* (- 8) x1) (* 10 x2)) 2)))
(check-sat)
(exit)
