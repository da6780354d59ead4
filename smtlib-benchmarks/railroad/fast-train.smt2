; A railroad crossing: can a train be on it, within some steps, while the gate is not down?
;
; A train that comes near signals. The gate starts to lower within 1 minute, and is down within
; 1 more. The train needs over 2 minutes to arrive (unsat: safe), or just over 1 (sat).
;
; smtbfm-bench generate railroad --steps 3 --status sat
(set-logic QF_RDL)
(set-info :status sat)
(declare-const near0 Bool)
(declare-const crossing0 Bool)
(declare-const lowering0 Bool)
(declare-const down0 Bool)
(declare-const now0 Real)
(declare-const signalled0 Real)
(declare-const lowered0 Real)
(assert (and (not near0) (not crossing0) (not lowering0) (not down0)))
; Step 1: time passes, as far as the gate's deadlines allow; then one event.
(declare-const near1 Bool)
(declare-const crossing1 Bool)
(declare-const lowering1 Bool)
(declare-const down1 Bool)
(declare-const now1 Real)
(declare-const signalled1 Real)
(declare-const lowered1 Real)
(assert (>= now1 now0))
(assert (=> (and near0 (not lowering0) (not down0)) (<= (- now1 signalled0) 1)))
(assert (=> lowering0 (<= (- now1 lowered0) 1)))
(assert (or
  (and (not near0) (not crossing0) near1 (= crossing1 crossing0) (= lowering1 lowering0) (= down1 down0) (= signalled1 now1) (= lowered1 lowered0))
  (and (and near0 (not lowering0) (not down0)) (= near1 near0) (= crossing1 crossing0) lowering1 (= down1 down0) (= signalled1 signalled0) (= lowered1 now1))
  (and lowering0 (= near1 near0) (= crossing1 crossing0) (not lowering1) down1 (= signalled1 signalled0) (= lowered1 lowered0))
  (and (and near0 (> (- now1 signalled0) 1)) (not near1) crossing1 (= lowering1 lowering0) (= down1 down0) (= signalled1 signalled0) (= lowered1 lowered0))
  (and crossing0 (= near1 near0) (not crossing1) (= lowering1 lowering0) (not down1) (= signalled1 signalled0) (= lowered1 lowered0))))
; Step 2: time passes, as far as the gate's deadlines allow; then one event.
(declare-const near2 Bool)
(declare-const crossing2 Bool)
(declare-const lowering2 Bool)
(declare-const down2 Bool)
(declare-const now2 Real)
(declare-const signalled2 Real)
(declare-const lowered2 Real)
(assert (>= now2 now1))
(assert (=> (and near1 (not lowering1) (not down1)) (<= (- now2 signalled1) 1)))
(assert (=> lowering1 (<= (- now2 lowered1) 1)))
(assert (or
  (and (not near1) (not crossing1) near2 (= crossing2 crossing1) (= lowering2 lowering1) (= down2 down1) (= signalled2 now2) (= lowered2 lowered1))
  (and (and near1 (not lowering1) (not down1)) (= near2 near1) (= crossing2 crossing1) lowering2 (= down2 down1) (= signalled2 signalled1) (= lowered2 now2))
  (and lowering1 (= near2 near1) (= crossing2 crossing1) (not lowering2) down2 (= signalled2 signalled1) (= lowered2 lowered1))
  (and (and near1 (> (- now2 signalled1) 1)) (not near2) crossing2 (= lowering2 lowering1) (= down2 down1) (= signalled2 signalled1) (= lowered2 lowered1))
  (and crossing1 (= near2 near1) (not crossing2) (= lowering2 lowering1) (not down2) (= signalled2 signalled1) (= lowered2 lowered1))))
; Step 3: time passes, as far as the gate's deadlines allow; then one event.
(declare-const near3 Bool)
(declare-const crossing3 Bool)
(declare-const lowering3 Bool)
(declare-const down3 Bool)
(declare-const now3 Real)
(declare-const signalled3 Real)
(declare-const lowered3 Real)
(assert (>= now3 now2))
(assert (=> (and near2 (not lowering2) (not down2)) (<= (- now3 signalled2) 1)))
(assert (=> lowering2 (<= (- now3 lowered2) 1)))
(assert (or
  (and (not near2) (not crossing2) near3 (= crossing3 crossing2) (= lowering3 lowering2) (= down3 down2) (= signalled3 now3) (= lowered3 lowered2))
  (and (and near2 (not lowering2) (not down2)) (= near3 near2) (= crossing3 crossing2) lowering3 (= down3 down2) (= signalled3 signalled2) (= lowered3 now3))
  (and lowering2 (= near3 near2) (= crossing3 crossing2) (not lowering3) down3 (= signalled3 signalled2) (= lowered3 lowered2))
  (and (and near2 (> (- now3 signalled2) 1)) (not near3) crossing3 (= lowering3 lowering2) (= down3 down2) (= signalled3 signalled2) (= lowered3 lowered2))
  (and crossing2 (= near3 near2) (not crossing3) (= lowering3 lowering2) (not down3) (= signalled3 signalled2) (= lowered3 lowered2))))
; The accident.
(assert (or
  (and crossing1 (not down1))
  (and crossing2 (not down2))
  (and crossing3 (not down3))))
(check-sat)
(exit)
