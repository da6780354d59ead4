; A pipeline with its arithmetic unit abstracted: are the bypasses right, whatever that does?
;
; Each instruction reads register a or b, hands it to the ALU with an opcode, and writes a or b.
; In the pipeline the write lands `stages` cycles later, and a bypass from each stage hands on
; results that are still in flight (unsat: correct). The sat form lacks the last bypass.
;
; smtbfm-bench generate alu-pipeline --steps 4 --stages 3 --status unsat
(set-logic QF_UF)
(set-info :status unsat)
(declare-sort Word 0)
(declare-sort Opcode 0)
(declare-fun alu (Opcode Word) Word)
(declare-const opcode0 Opcode)
(declare-const opcode1 Opcode)
(declare-const opcode2 Opcode)
(declare-const opcode3 Opcode)
(declare-const spec_a0 Word)
(declare-const spec_b0 Word)
(declare-const pipe_a0 Word)
(declare-const pipe_b0 Word)
(assert (and (= spec_a0 pipe_a0) (= spec_b0 pipe_b0)))
; Instruction 0.
(declare-const reads_a0 Bool)
(declare-const writes_a0 Bool)
(define-fun spec_result0 () Word (alu opcode0 (ite reads_a0 spec_a0 spec_b0)))
(define-fun spec_a1 () Word (ite writes_a0 spec_result0 spec_a0))
(define-fun spec_b1 () Word (ite writes_a0 spec_b0 spec_result0))
(define-fun pipe_result0 () Word (alu opcode0 (ite reads_a0 pipe_a0 pipe_b0)))
(define-fun pipe_a1 () Word (ite writes_a0 pipe_result0 pipe_a0))
(define-fun pipe_b1 () Word (ite writes_a0 pipe_b0 pipe_result0))
; Instruction 1.
(declare-const reads_a1 Bool)
(declare-const writes_a1 Bool)
(define-fun spec_result1 () Word (alu opcode1 (ite reads_a1 spec_a1 spec_b1)))
(define-fun spec_a2 () Word (ite writes_a1 spec_result1 spec_a1))
(define-fun spec_b2 () Word (ite writes_a1 spec_b1 spec_result1))
(define-fun pipe_result1 () Word (alu opcode1 (ite (= reads_a1 writes_a0) pipe_result0 (ite reads_a1 pipe_a0 pipe_b0))))
(define-fun pipe_a2 () Word (ite writes_a1 pipe_result1 pipe_a1))
(define-fun pipe_b2 () Word (ite writes_a1 pipe_b1 pipe_result1))
; Instruction 2.
(declare-const reads_a2 Bool)
(declare-const writes_a2 Bool)
(define-fun spec_result2 () Word (alu opcode2 (ite reads_a2 spec_a2 spec_b2)))
(define-fun spec_a3 () Word (ite writes_a2 spec_result2 spec_a2))
(define-fun spec_b3 () Word (ite writes_a2 spec_b2 spec_result2))
(define-fun pipe_result2 () Word (alu opcode2 (ite (= reads_a2 writes_a1) pipe_result1 (ite (= reads_a2 writes_a0) pipe_result0 (ite reads_a2 pipe_a0 pipe_b0)))))
(define-fun pipe_a3 () Word (ite writes_a2 pipe_result2 pipe_a2))
(define-fun pipe_b3 () Word (ite writes_a2 pipe_b2 pipe_result2))
; Instruction 3.
(declare-const reads_a3 Bool)
(declare-const writes_a3 Bool)
(define-fun spec_result3 () Word (alu opcode3 (ite reads_a3 spec_a3 spec_b3)))
(define-fun spec_a4 () Word (ite writes_a3 spec_result3 spec_a3))
(define-fun spec_b4 () Word (ite writes_a3 spec_b3 spec_result3))
(define-fun pipe_result3 () Word (alu opcode3 (ite (= reads_a3 writes_a2) pipe_result2 (ite (= reads_a3 writes_a1) pipe_result1 (ite reads_a3 pipe_a1 pipe_b1)))))
(define-fun pipe_a4 () Word (ite writes_a3 pipe_result3 pipe_a3))
(define-fun pipe_b4 () Word (ite writes_a3 pipe_b3 pipe_result3))
; Some result differs.
(assert (or
  (distinct spec_result0 pipe_result0)
  (distinct spec_result1 pipe_result1)
  (distinct spec_result2 pipe_result2)
  (distinct spec_result3 pipe_result3)))
(check-sat)
(exit)
