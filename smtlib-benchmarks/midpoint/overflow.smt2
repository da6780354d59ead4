; The midpoint of a binary search, in 32-bit signed arithmetic: can it leave the range searched?
;
; It can if it is written (low + high) / 2, since the sum overflows.
(set-logic QF_LIA)
(set-info :status sat)
(define-fun wrap ((n Int)) Int (- (mod (+ n 2147483648) 4294967296) 2147483648))
; Machines round a quotient towards zero.
(define-fun half ((n Int)) Int (ite (>= n 0) (div n 2) (- (div (- n) 2))))
(declare-const low Int)
(declare-const high Int)
(assert (<= 0 low high 2147483647))
(define-fun middle () Int (half (wrap (+ low high))))
(assert (not (<= low middle high)))
(check-sat)
(exit)
