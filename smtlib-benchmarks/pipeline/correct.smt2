; A pipeline with bypasses: can it differ from a machine that runs one instruction at a time?
;
; Each instruction reads register a or b, adds 1, and writes a or b. In the pipeline the write
; lands `stages` cycles later, and a bypass from each stage hands on results that are still in
; flight (unsat: correct). The sat form lacks the bypass from the last stage.
;
; smtbfm-bench generate pipeline --steps 3 --stages 2 --status unsat
(set-logic QF_LRA)
(set-info :status unsat)
(declare-const spec_a0 Real)
(declare-const spec_b0 Real)
(declare-const pipe_a0 Real)
(declare-const pipe_b0 Real)
(assert (and (= spec_a0 pipe_a0) (= spec_b0 pipe_b0)))
; Instruction 0.
(declare-const reads_a0 Bool)
(declare-const writes_a0 Bool)
(define-fun spec_result0 () Real (+ (ite reads_a0 spec_a0 spec_b0) 1))
(define-fun spec_a1 () Real (ite writes_a0 spec_result0 spec_a0))
(define-fun spec_b1 () Real (ite writes_a0 spec_b0 spec_result0))
(define-fun pipe_result0 () Real (+ (ite reads_a0 pipe_a0 pipe_b0) 1))
(define-fun pipe_a1 () Real (ite writes_a0 pipe_result0 pipe_a0))
(define-fun pipe_b1 () Real (ite writes_a0 pipe_b0 pipe_result0))
; Instruction 1.
(declare-const reads_a1 Bool)
(declare-const writes_a1 Bool)
(define-fun spec_result1 () Real (+ (ite reads_a1 spec_a1 spec_b1) 1))
(define-fun spec_a2 () Real (ite writes_a1 spec_result1 spec_a1))
(define-fun spec_b2 () Real (ite writes_a1 spec_b1 spec_result1))
(define-fun pipe_result1 () Real (+ (ite (= reads_a1 writes_a0) pipe_result0 (ite reads_a1 pipe_a0 pipe_b0)) 1))
(define-fun pipe_a2 () Real (ite writes_a1 pipe_result1 pipe_a1))
(define-fun pipe_b2 () Real (ite writes_a1 pipe_b1 pipe_result1))
; Instruction 2.
(declare-const reads_a2 Bool)
(declare-const writes_a2 Bool)
(define-fun spec_result2 () Real (+ (ite reads_a2 spec_a2 spec_b2) 1))
(define-fun spec_a3 () Real (ite writes_a2 spec_result2 spec_a2))
(define-fun spec_b3 () Real (ite writes_a2 spec_b2 spec_result2))
(define-fun pipe_result2 () Real (+ (ite (= reads_a2 writes_a1) pipe_result1 (ite reads_a2 pipe_a1 pipe_b1)) 1))
(define-fun pipe_a3 () Real (ite writes_a2 pipe_result2 pipe_a2))
(define-fun pipe_b3 () Real (ite writes_a2 pipe_b2 pipe_result2))
; Some result differs.
(assert (or
  (distinct spec_result0 pipe_result0)
  (distinct spec_result1 pipe_result1)
  (distinct spec_result2 pipe_result2)))
(check-sat)
(exit)
