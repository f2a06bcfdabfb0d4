import Checker.Linear

/-! # What the negation of a literal says about a linear form, scaled and rounded -/

namespace Sworn
open Lean.Grind

/-- How a number compares with zero. -/
inductive Relation where
  | le | lt | eq | ne
  deriving DecidableEq

def Relation.Holds {U : Universe} (x : U.Real) : Relation → Prop
  | le => x ≤ 0
  | lt => x < 0
  | eq => x = 0
  | ne => x ≠ 0

/-- Terms with whole coefficients, oldest first. -/
abbrev Row := List (Nat × Int)

structure Hypothesis where
  row : Row
  constant : Rat
  relation : Relation

/-- The positive factor that makes the coefficients coprime integers. -/
def Form.scale (form : Form) : Rat :=
  if form.variables.isEmpty then 1
  else mkRat (form.variables.foldl (·.lcm ·.2.den) 1 : Nat)
    (form.variables.foldl (·.gcd ·.2.num.natAbs) 0)

def Form.toHypothesis (form : Form) (relation : Relation) : Option Hypothesis :=
  let k := form.scale
  let scaled := form.variables.map fun (t, q) => (t, if k = 1 then q else k * q)
  if 0 < k ∧ scaled.all (·.2.den == 1) then
    some ⟨scaled.map fun (t, q) => (t, q.num), k * form.constant, relation⟩
  else none

/-- A sum of `Int` terms with whole coefficients is whole. -/
def Hypothesis.round (terms : Terms) (h : Hypothesis) : Hypothesis :=
  if !h.row.isEmpty && h.row.all fun (t, _) => terms.nodes[t]?.any (·.sort == .int) then
    match h.relation with
    | .le => ⟨h.row, h.constant.ceil, .le⟩
    | .lt => ⟨h.row, (h.constant.floor + 1 : Int), .le⟩
    | _ => h
  else h

/-- The comparison `a op b` having this value says that `x - y` is in the relation to zero. -/
def Relation.of (a b : Nat) : (op : Op) → (value : Bool) → Option (Nat × Nat × Relation)
  | .le, true | .gt, false => some (a, b, le)
  | .lt, true | .ge, false => some (a, b, lt)
  | .ge, true | .lt, false => some (b, a, le)
  | .gt, true | .le, false => some (b, a, lt)
  | .eq, true => some (a, b, eq)
  | .eq, false => some (a, b, ne)
  | _, _ => none

def Table.hypothesis (table : Table) (literal : Nat) : Option Hypothesis := do
  guard (2 ≤ literal)
  let node ← table.terms.nodes[atom literal]?
  let [a, b] := node.args.toList | none
  guard (← table.terms.nodes[a]?).sort.isNumeric
  let (x, y, relation) ← Relation.of a b node.op (literal % 2 == 1)
  let form ← table.linearise ⟨[], 0⟩ ((Heap.nil.add 1 x).add (-1) y) (2 ^ 30)
  return (← form.toHypothesis relation).round table.terms

variable {F : Terms} (w : World F)

noncomputable def Row.value : Row → w.U.Real
  | [] => 0
  | (t, k) :: rest => k * (w.val t).toReal + value rest

def Hypothesis.Holds (h : Hypothesis) : Prop := h.relation.Holds (h.row.value w + w.U.cast h.constant)

variable {w}

theorem Relation.Holds.scale {U : Universe} {relation : Relation} {x k : U.Real}
    (holds : relation.Holds x) (positive : 0 < k) : relation.Holds (k * x) := by
  cases relation <;> simp only [Holds] at *
  · exact OrderedRing.mul_nonpos_of_nonneg_of_nonpos (by grind) holds
  · exact OrderedRing.mul_neg_of_pos_of_neg positive holds
  · grind
  · exact fun h => (Field.of_mul_eq_zero h).elim (by grind) holds

theorem Rat.cast_num {q : Rat} (whole : q.den = 1) : (q.num : Rat) = q := Rat.ext rfl whole.symm

theorem Form.toHypothesis_sound {form : Form} {relation : Relation} {h}
    (holds : relation.Holds (form.value w)) (made : form.toHypothesis relation = some h) :
    h.Holds w := by
  simp only [toHypothesis] at made
  generalize form.scale = k at made
  have (q : Rat) : (if k = 1 then q else k * q) = k * q := by grind
  simp only [this] at made
  split at made <;> cases made
  next good =>
  have scaled := holds.scale (w.U.cast_pos good.1)
  refine cast (congrArg relation.Holds ?_) scaled
  have whole := good.2
  simp only [value, Universe.cast_mul]
  generalize form.variables = variables at whole
  induction variables with
  | nil => simp [Row.value]; grind
  | cons first rest ih =>
    simp only [List.map_cons, List.all_cons, Bool.and_eq_true, beq_iff_eq] at whole
    have := ih whole.2
    simp only [List.map_cons, sum_cons, Row.value, ← w.U.cast_intCast, Rat.cast_num whole.1,
      Universe.cast_mul]
    grind

theorem Hypothesis.round_sound {terms : Terms} (le : terms ≤ F) {h : Hypothesis} (holds : h.Holds w) :
    (h.round terms).Holds w := by
  unfold round; split <;> try exact holds
  next integral =>
  obtain ⟨n, whole⟩ : ∃ n : Int, h.row.value w = n := by
    have ints := (Bool.and_eq_true_iff.1 integral).2
    generalize h.row = row at ints
    induction row with
    | nil => exact ⟨0, by simp [Row.value]⟩
    | cons first rest ih =>
      simp only [List.all_cons, Bool.and_eq_true, Option.any_eq_true, beq_iff_eq] at ints
      obtain ⟨⟨node, found, isInt⟩, others⟩ := ints
      obtain ⟨n, whole⟩ := ih others
      obtain ⟨x, hx⟩ := Value.exists_int ((w.sort_of (Terms.node_of_le le found)).trans isInt)
      exact ⟨first.2 * x + n, by simp [Row.value, hx, whole]⟩
  have inRat (q) : h.row.value w + w.U.cast q = w.U.cast (n + q) := by simp [whole]
  have zero := w.U.cast_zero.symm
  split <;> try exact holds
  all_goals
    simp only [Holds, ‹h.relation = _›, Relation.Holds, inRat] at holds ⊢
    rw [zero] at holds ⊢
    simp only [Universe.cast_le, Universe.cast_lt] at holds ⊢
    rw [← Rat.intCast_add, ← Rat.intCast_zero, Rat.intCast_le_intCast]
  · have := (@Rat.ceil_le_iff h.constant (-n)).2 (by rw [Rat.intCast_neg]; grind); omega
  · have := (@Rat.floor_lt_iff h.constant (-n)).2 (by rw [Rat.intCast_neg]; grind); omega

theorem Relation.of_sound {t op a b x y relation} (is : w.Is t op [a, b])
    (numeric : (w.val a).sort.isNumeric) (h : of a b op (w.val t).toBool = some (x, y, relation)) :
    relation.Holds ((w.val x).toReal - (w.val y).toReal) := by
  have ⟨value, accepts⟩ := is
  generalize truth : (w.val t).toBool = result at h
  unfold of at h; split at h <;> cases h <;> simp [value, Op.meaning] at truth <;>
    simp only [Holds] <;> clear value is
  case h_10 =>
    have := Value.eq_of_toReal (b := w.val b) numeric (by simpa [Op.accepts] using accepts)
    grind
  all_goals grind

theorem Table.hypothesis_sound {table : Table} (le : table.terms ≤ F) {literal h}
    (made : table.hypothesis literal = some h) (isFalse : w.holds literal = false) : h.Holds w := by
  simp only [hypothesis, Option.bind_eq_bind, Option.bind_eq_some_iff] at made
  obtain ⟨_, large, node, found, made⟩ := made
  split at made <;> try contradiction
  next a b args =>
  simp only [Option.bind_eq_some_iff] at made
  obtain ⟨first, there, _, numeric, ⟨x, y, relation⟩, related, form, linear, _, scaled, ⟨⟩⟩ := made
  have passed {p} [Decidable p] {u} (h : (guard p : Option Unit) = some u) : p :=
    Decidable.byContradiction fun k => by simp [guard, k, failure] at h
  have truth : (literal % 2 == 1) = (w.val (atom literal)).toBool := by
    rw [w.holds_atom (passed large)] at isFalse; grind
  have := Relation.of_sound (args ▸ w.is (Terms.node_of_le le found))
    (w.sort_of (Terms.node_of_le le there) ▸ passed numeric) (truth ▸ related)
  refine Hypothesis.round_sound le (Form.toHypothesis_sound (cast (congrArg relation.Holds ?_) this) scaled)
  rw [linearise_sound le linear]
  simp [Form.value, Heap.value_add, Heap.value]; grind

end Sworn
