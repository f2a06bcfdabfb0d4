import Statement.Script
import Checker.Axioms

/-! # What a record claims, over terms and literals in place of their slots -/

namespace Sworn

/-- A reason why a clause is true in every model. -/
inductive Lemma where
  | axiom (term : Nat) (rule : Axiom)
  | farkas (clause : Array Nat) (multipliers : Array Int)
  | congruence (clause pairs : Array Nat)
  | blast (clause leaves : Array Nat)
  | gate (clause : Array Nat)
  | ring (clause : Array Nat) (multipliers : Array Int) (leaves : Array Nat)

inductive Step where
  | assume (slot position : Nat)
  | lemma (slot : Nat) (lemma : Lemma)
  | resolve (slot : Nat) (clause antecedents : Array Nat)
  | delete (slots : Array Nat)
  | symmetry (slots : List Nat) (member : Nat) (others : List Nat) (term : Nat)

inductive Record where
  /-- It names a sort or a term, and claims nothing. -/
  | name
  | step (step : Step)
  | unsat (query slot : Nat) (core : Core)
  | sat (query : Nat)
  | unknown (query : Nat)
  | «end»

end Sworn
