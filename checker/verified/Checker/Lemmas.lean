import Checker.Step
import Checker.Bits.Blast
import Checker.Bits.Ring
import Checker.Farkas

/-! # The rules whose clauses are true in every model -/

namespace Sworn

/-- What those rules keep from one record to the next. -/
structure Memory where
  forest : Forest := {}
  hypotheses : Hypotheses := #[]
  circuits : Circuits := {}

def Lemma.check (memory : Memory) : Lemma → Build (Array Nat × Memory)
  | .axiom t rule => return (← rule.clause t, memory)
  | .farkas clause multipliers => do
    let ⟨forest, known, circuits⟩ := memory
    let result ← Build.look (known.farkas · clause multipliers)
    return (clause, ⟨forest, ← Build.need "the sum is no contradiction" result, circuits⟩)
  | .congruence clause pairs => do
    let ⟨forest, known, circuits⟩ := memory
    let result ← Build.look (forest.congruence · clause pairs)
    return (clause, ⟨← Build.need "the clause does not follow by congruence" result, known, circuits⟩)
  | .blast clause leaves => do
    let ⟨forest, known, circuits⟩ := memory
    return (clause, ⟨forest, known, ← circuits.blast clause leaves⟩)
  | .gate clause => do
    Build.check "the clause does not follow from its gate" (← Build.look (·.terms.isGateClause clause))
    return (clause, memory)
  | .ring clause multipliers leaves => do
    Build.check "the polynomials do not cancel"
      (← Build.look (·.isRingClause (.ofArray leaves) clause.toList multipliers.toList))
    return (clause, memory)

variable {F : Terms} {w : World F}

def Memory.Sound (memory : Memory) (w : World F) : Prop :=
  memory.hypotheses.Sound w ∧ memory.circuits.Sound w

theorem Memory.Sound.initial : Sound {} w := ⟨by simp [Hypotheses.Sound], .empty⟩

theorem Lemma.check_sound {memory : Memory} (sound : memory.Sound w) (lemma : Lemma) :
    Yields F (lemma.check memory) fun (clause, memory) => w.Satisfies clause ∧ memory.Sound w := by
  cases lemma with
  | «axiom» t rule => exact (rule.clause_sound w t).bind fun _ holds => .pure ⟨holds, sound⟩
  | farkas =>
    exact Yields.lookSome fun _ le _ accepted =>
      have ⟨known, holds⟩ := sound.1.farkas le accepted
      .pure ⟨holds, known, sound.2⟩
  | congruence =>
    exact Yields.lookSome fun _ le _ accepted => .pure ⟨Forest.congruence_sound le accepted, sound⟩
  | blast => exact (sound.2.blast ..).bind fun _ h => .pure ⟨h.1, sound.1, h.2⟩
  | gate clause =>
    exact (Yields.look (P := (· = true → w.Satisfies clause)) fun _ le => Terms.isGateClause_sound w le).bind
      fun _ holds => Yields.check.bind fun _ h => .pure ⟨holds h, sound⟩
  | ring clause =>
    exact (Yields.look (P := (· = true → w.Satisfies clause)) fun _ le => Table.isRingClause_sound le).bind
      fun _ holds => Yields.check.bind fun _ h => .pure ⟨holds h, sound⟩

end Sworn
