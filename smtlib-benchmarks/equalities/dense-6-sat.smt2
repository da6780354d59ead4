; As many dense equalities as variables, all true at one hidden point.
;
; The unsat form adds their sum, with a right side that is off by one.
;
; smtbfm-bench generate equalities --variables 6 --status sat --seed 0
(set-logic QF_LRA)
(set-info :status sat)
(declare-const x0 Real)
(declare-const x1 Real)
(declare-const x2 Real)
(declare-const x3 Real)
(declare-const x4 Real)
(declare-const x5 Real)
(assert (= (+ (* 2 x0) (* (- 1) x1) (* 5 x2) (* 1 x3) (* 8 x4) (* (- 4) x5)) (- 18)))
(assert (= (+ (* 6 x0) (* (- 6) x1) (* (- 1) x2) (* (- 6) x3) (* (- 7) x4) (* 9 x5)) 18))
(assert (= (+ (* (- 2) x0) (* 7 x1) (* 9 x2) (* (- 6) x3) (* (- 1) x4) (* (- 7) x5)) (- 93)))
(assert (= (+ (* (- 8) x0) (* 5 x2) (* 7 x3) (* (- 7) x4) (* 1 x5)) (- 112)))
(assert (= (+ (* 3 x0) (* 9 x2) (* 10 x3) (* (- 4) x4) (* 7 x5)) (- 84)))
(assert (= (+ (* 5 x0) (* 4 x1) (* 6 x2) (* (- 2) x3) (* (- 9) x4) (* 7 x5)) (- 47)))
(check-sat)
(exit)
