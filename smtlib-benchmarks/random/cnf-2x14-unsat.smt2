; Random 2-CNF: each clause is a disjunction of two linear inequalities.
;
; Each inequality has `width` variables; 0 makes it dense.
;
; smtbfm-bench generate random-cnf --variables 2 --clauses 14 --width 2 --seed 1
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const x0 Real)
(declare-const x1 Real)
(assert (or (<= (+ (* (- 2) x0) (* (- 7) x1)) 5) (<= (+ (* (- 4) x0) (* 3 x1)) (- 7))))
(assert (or (<= (+ (* 4 x0) (* 3 x1)) 9) (<= (+ (* (- 2) x0) (* (- 3) x1)) 8)))
(assert (or (<= (+ (* (- 10) x0) (* (- 10) x1)) (- 10)) (<= (+ (* (- 4) x0) (* 4 x1)) (- 10))))
(assert (or (<= (+ (* 6 x0) (* 8 x1)) (- 3)) (<= (+ (* 5 x0) (* (- 3) x1)) (- 1))))
(assert (or (<= (+ (* 8 x0) (* (- 7) x1)) (- 5)) (<= (+ (* 7 x0) (* 1 x1)) 3)))
(assert (or (<= (+ (* (- 1) x0) (* 9 x1)) 5) (<= (+ (* (- 3) x0) (* 6 x1)) 2)))
(assert (or (<= (+ (* 8 x0) (* 2 x1)) 1) (<= (+ (* 7 x0) (* (- 7) x1)) (- 5))))
(assert (or (<= (+ (* (- 10) x0) (* 6 x1)) 5) (<= (+ (* 10 x0) (* 9 x1)) 8)))
(assert (or (<= (+ (* 7 x0) (* (- 5) x1)) (- 3)) (<= (+ (* 8 x0) (* 8 x1)) (- 3))))
(assert (or (<= (+ (* 2 x0) (* 9 x1)) 4) (<= (+ (* 7 x0) (* 3 x1)) (- 6))))
(assert (or (<= (+ (* (- 9) x0) (* 6 x1)) 1) (<= (+ (* 6 x0) (* 2 x1)) 3)))
(assert (or (<= (+ (* 8 x0) (* 8 x1)) 9) (<= (+ (* (- 10) x0) (* 10 x1)) (- 3))))
(assert (or (<= (+ (* (- 8) x0) (* 8 x1)) (- 2)) (<= (+ (* (- 8) x0) (* (- 10) x1)) 4)))
(assert (or (<= (+ (* (- 3) x0) (* (- 2) x1)) (- 7)) (<= (+ (* (- 1) x0) (* (- 8) x1)) (- 5))))
(check-sat)
(exit)
