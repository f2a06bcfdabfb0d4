import Checker.Hypothesis
import Checker.Store

/-!
# Farkas lemmas

Where the clause is false each hypothesis holds, and so does their weighted sum, which is false.
-/

namespace Sworn
open Lean.Grind

/-- `m` times one row plus `n` times another. -/
def Row.add (m n : Int) : Row → Row → Row
  | [], row => if n == 1 then row else row.map fun (t, q) => (t, n * q)
  | row, [] => if m == 1 then row else row.map fun (s, p) => (s, m * p)
  | left@((s, p) :: leftRest), right@((t, q) :: rightRest) =>
    if s < t then (s, m * p) :: add m n leftRest right
    else if t < s then (t, n * q) :: add m n left rightRest
    else if m * p + n * q == 0 then add m n leftRest rightRest
    else (s, m * p + n * q) :: add m n leftRest rightRest
termination_by left right => left.length + right.length

def addPairs : List (Int × Row) → List (Int × Row)
  | (m, a) :: (n, b) :: rest => (1, Row.add m n a b) :: addPairs rest
  | rows => rows

/-- Whether the rows times their multipliers add up to nothing. Rounds of pairs keep it n log n. -/
def cancel : List (Int × Row) → (fuel : Nat) → Bool
  | [], _ => true
  | [(_, row)], _ => row.isEmpty
  | _, 0 => false
  | rows, fuel + 1 => cancel (addPairs rows) fuel

/-- The relation of a sum. None if nothing follows. -/
def Relation.add : Relation → Relation → Option Relation
  | eq, other | other, eq => some other
  | ne, _ | _, ne => none
  | le, le => some le
  | _, _ => some lt

def Relation.fails (s : Rat) : Relation → Bool
  | le => 0 < s
  | lt => 0 ≤ s
  | eq => s ≠ 0
  | ne => s = 0

/-- `s + m * c`, with no greatest common divisor if all are whole. -/
def addMultiple (s : Rat) (m : Int) (c : Rat) : Rat :=
  if c.num = 0 then s else if s.den = 1 ∧ c.den = 1 then (s.num + m * c.num : Int) else s + m * c

/-- The hypotheses that have been needed so far, by literal. -/
abbrev Hypotheses := Array (Option Hypothesis)

def Hypotheses.learn (table : Table) (known : Hypotheses) (literal : Nat) : Hypotheses :=
  if (known.getD literal none).isSome then known
  else put known none literal (table.hypothesis literal)

/-- Adds the hypotheses of the first `count` literals to a sum, and says if it is then false. -/
def Hypotheses.refute (known : Hypotheses) (clause : Array Nat) (multipliers : Array Int)
    (rows : List (Int × Row)) (s : Rat) (relation : Relation) : (count : Nat) → Bool
  | 0 => relation.fails s && cancel rows 64
  | i + 1 =>
    match clause[i]?.bind (known.getD · none), multipliers[i]? with
    | some h, some m =>
      match relation.add h.relation with
      | some relation =>
        (0 < m || m < 0 && (h.relation == .eq || h.relation == .ne)) &&
          known.refute clause multipliers ((m, h.row) :: rows) (addMultiple s m h.constant) relation i
      | none => false
    | _, _ => false

/-- None if the lemma is rejected. -/
def Hypotheses.farkas (known : Hypotheses) (table : Table) (clause : Array Nat)
    (multipliers : Array Int) : Option Hypotheses :=
  let known := clause.foldl (Hypotheses.learn table) known
  if multipliers.size == clause.size && known.refute clause multipliers [] 0 .eq clause.size then
    some known
  else none

variable {F : Terms} {w : World F}

theorem Row.value_add (m n : Int) (a b : Row) :
    (add m n a b).value w = m * a.value w + n * b.value w := by
  have scaled (k : Int) (row : Row) :
      value w (row.map fun (t, q) => (t, k * q)) = k * row.value w := by
    induction row <;> simp [value, *] <;> grind
  have cancels (p q : Int) (h : m * p + n * q = 0) : (m * p + n * q : w.U.Real) = 0 := by
    simpa using congrArg (fun n : Int => (n : w.U.Real)) h
  fun_induction add m n a b <;> simp_all [value] <;> try grind
  all_goals rename_i s p _ t q _ _ _ _ _; obtain rfl : s = t := by omega
  all_goals have := cancels p q; grind

noncomputable def total (w : World F) (rows : List (Int × Row)) : w.U.Real :=
  sum (rows.map fun (m, row) => (m : w.U.Real) * row.value w)

theorem total_of_cancel {rows fuel} (h : cancel rows fuel) : total w rows = 0 := by
  have pairs (rows) : total w (addPairs rows) = total w rows := by
    fun_induction addPairs rows <;> simp_all [total, Row.value_add]; grind
  fun_induction cancel rows fuel <;> try contradiction
  · rfl
  · simp_all [total, Row.value]; grind
  next ih => rw [← pairs, ih h]

theorem addMultiple_eq (s m c) : addMultiple s m c = s + m * c := by
  unfold addMultiple; split
  next h => rw [Rat.num_eq_zero.1 h]; grind
  split <;> try rfl
  next h => rw [Rat.intCast_add, Rat.intCast_mul, Rat.cast_num h.1, Rat.cast_num h.2]

def Hypotheses.Sound (known : Hypotheses) (w : World F) : Prop :=
  ∀ literal h, known.getD literal none = some h → w.holds literal = false → h.Holds w

theorem Hypotheses.Sound.refute {known : Hypotheses} (sound : known.Sound w)
    {clause multipliers rows s relation count}
    (refuted : known.refute clause multipliers rows s relation count)
    (holds : relation.Holds (total w rows + w.U.cast s)) : w.Satisfies clause := by
  fun_induction Hypotheses.refute known clause multipliers rows s relation count <;> try contradiction
  case case1 rows s relation =>
    obtain ⟨fails, cancels⟩ := Bool.and_eq_true_iff.1 refuted
    rw [total_of_cancel cancels, Semiring.add_comm, Semiring.add_zero] at holds
    cases relation <;> simp only [Relation.Holds, Relation.fails, decide_eq_true_eq] at holds fails <;>
      rw [← w.U.cast_zero] at holds <;>
      simp only [Universe.cast_le, Universe.cast_lt, Ne, Universe.cast_inj] at holds <;> grind
  case case2 rows s relation i h m _ found joint added ih =>
    obtain ⟨literal, member, found⟩ := Option.bind_eq_some_iff.1 found
    obtain ⟨sign, refuted⟩ := Bool.and_eq_true_iff.1 refuted
    cases isFalse : w.holds literal
    case true => exact ⟨literal, Array.mem_of_getElem? member, isFalse⟩
    have hypothesis : h.relation.Holds _ := sound literal h found isFalse
    have scaled : h.relation.Holds ((m : w.U.Real) * (h.row.value w + w.U.cast h.constant)) := by
      by_cases positive : 0 < m
      · exact hypothesis.scale (OrderedRing.pos_intCast_of_pos _ positive)
      have := hypothesis.scale (OrderedRing.pos_intCast_of_pos (R := w.U.Real) (-m) (by grind))
      rw [Ring.intCast_neg, Ring.neg_mul] at this
      obtain e | e : h.relation = .eq ∨ h.relation = .ne := by grind
      all_goals simp only [e, Relation.Holds] at this ⊢; grind
    refine ih refuted ?_
    have : total w ((m, h.row) :: rows) + w.U.cast (addMultiple s m h.constant) =
        (total w rows + w.U.cast s) + (m : w.U.Real) * (h.row.value w + w.U.cast h.constant) := by
      simp [total, addMultiple_eq]; grind
    rw [this]
    generalize total w rows + w.U.cast s = x at holds
    generalize (m : w.U.Real) * (h.row.value w + w.U.cast h.constant) = y at scaled
    generalize h.relation = other at scaled added
    clear this hypothesis sign ih refuted
    cases relation <;> cases other <;> cases added <;> simp only [Relation.Holds] at * <;> grind

theorem Hypotheses.Sound.farkas {known : Hypotheses} (sound : known.Sound w) {table : Table}
    (le : table.terms ≤ F) {clause multipliers last}
    (accepted : known.farkas table clause multipliers = some last) :
    last.Sound w ∧ w.Satisfies clause := by
  have learnt : (clause.foldl (Hypotheses.learn table) known).Sound w := by
    refine Array.foldl_induction (fun _ (known : Hypotheses) => known.Sound w) sound
      fun _ known sound => ?_
    unfold learn; split; exact sound
    intro literal h; rw [getD_put]; split
    · subst literal; exact table.hypothesis_sound le
    · exact sound literal h
  simp only [Hypotheses.farkas] at accepted
  split at accepted <;> cases accepted
  next h =>
  exact ⟨learnt, learnt.refute (Bool.and_eq_true_iff.1 h).2 (by simp [total, Relation.Holds]; grind)⟩

end Sworn
