"""Proofs of `unsat` in RESOLUTE, from the assertions as written. Start reading at prover.py."""
