; A job shop: each job visits every machine once, in an order of its own.
;
; j1m2 is the time at which job 1 starts on machine 2. The deadline lies `slack` percent above
; the length of the longest job or the load of the busiest machine, whichever is more.
;
; smtbfm-bench generate jobshop --jobs 3 --machines 3 --slack 40 --seed 0
(set-logic QF_RDL)
(set-info :status sat)
(declare-const start Real)
(declare-const end Real)
; Job 0 follows its route.
(declare-const j0m1 Real)
(declare-const j0m2 Real)
(declare-const j0m0 Real)
(assert (>= j0m1 start))
(assert (>= (- j0m2 j0m1) 9))
(assert (>= (- j0m0 j0m2) 3))
(assert (>= (- end j0m0) 4))
; Job 1 follows its route.
(declare-const j1m1 Real)
(declare-const j1m2 Real)
(declare-const j1m0 Real)
(assert (>= j1m1 start))
(assert (>= (- j1m2 j1m1) 3))
(assert (>= (- j1m0 j1m2) 2))
(assert (>= (- end j1m0) 5))
; Job 2 follows its route.
(declare-const j2m1 Real)
(declare-const j2m2 Real)
(declare-const j2m0 Real)
(assert (>= j2m1 start))
(assert (>= (- j2m2 j2m1) 9))
(assert (>= (- j2m0 j2m2) 3))
(assert (>= (- end j2m0) 5))
; Machine 0 serves one job at a time.
(assert (or (>= (- j1m0 j0m0) 4) (>= (- j0m0 j1m0) 5)))
(assert (or (>= (- j2m0 j0m0) 4) (>= (- j0m0 j2m0) 5)))
(assert (or (>= (- j2m0 j1m0) 5) (>= (- j1m0 j2m0) 5)))
; Machine 1 serves one job at a time.
(assert (or (>= (- j1m1 j0m1) 9) (>= (- j0m1 j1m1) 3)))
(assert (or (>= (- j2m1 j0m1) 9) (>= (- j0m1 j2m1) 9)))
(assert (or (>= (- j2m1 j1m1) 3) (>= (- j1m1 j2m1) 9)))
; Machine 2 serves one job at a time.
(assert (or (>= (- j1m2 j0m2) 3) (>= (- j0m2 j1m2) 2)))
(assert (or (>= (- j2m2 j0m2) 3) (>= (- j0m2 j2m2) 3)))
(assert (or (>= (- j2m2 j1m2) 2) (>= (- j1m2 j2m2) 3)))
; The deadline.
(assert (<= (- end start) 29))
(check-sat)
(exit)
