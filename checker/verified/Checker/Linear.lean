import Checker.Build

/-!
# Linear forms

Subterms wait in a heap and are opened from the newest down. So each is opened once, with its
whole coefficient, however often it is shared.
-/

namespace Sworn
open Lean.Grind

/-- A skew heap of terms with their coefficients, the newest term on top. -/
inductive Heap where
  | nil
  | node (term : Nat) (coefficient : Rat) (left right : Heap)

def Heap.merge : Heap → Heap → Heap
  | nil, heap | heap, nil => heap
  | node s p a b, node t q c d =>
    if t ≤ s then node s p (merge b (node t q c d)) a else node t q (merge (node s p a b) d) c

def Heap.add (heap : Heap) (coefficient : Rat) (term : Nat) : Heap :=
  merge (node term coefficient nil nil) heap

/-- The product of the constant factors, and the other factors. -/
def Constants.factors (constants : Constants) : List Nat → Rat × List Nat
  | [] => (1, [])
  | t :: rest =>
    let (product, others) := constants.factors rest
    match constants.get t with
    | some q => (q * product, others)
    | none => (product, t :: others)

/-- Adds `k` times the parts of an application to the heap. None if it is a variable. -/
def Heap.expand (heap : Heap) (constants : Constants) (k : Rat) : Op → List Nat → Option Heap
  | .add, args => some (args.foldl (·.add k) heap)
  | .sub, [a] => heap.add (-k) a
  | .sub, a :: rest => some (rest.foldl (·.add (-k)) (heap.add k a))
  | .toReal, [a] => heap.add k a
  | .mul, args =>
    match constants.factors args with
    | (q, [a]) => heap.add (k * q) a
    | _ => none
  | .divide, [a, b] =>
    match constants.get b with
    | some q => if q = 0 then none else heap.add (k / q) a
    | none => none
  | _, _ => none

structure Form where
  /-- Terms with their coefficients, oldest first. -/
  variables : List (Nat × Rat)
  constant : Rat

/-- Adds all that the heap holds to the form. -/
def Table.linearise (table : Table) (form : Form) : Heap → (fuel : Nat) → Option Form
  | .nil, _ => some form
  | _, 0 => none
  | .node t k left right, fuel + 1 =>
    let heap := left.merge right
    let repeated := match heap with
      | .node s q left right => if s = t then some (Heap.node t (k + q) left right) else none
      | .nil => none
    match repeated, table.constants.get t, table.terms.nodes[t]? with
    | some heap, _, _ => table.linearise form heap fuel
    | none, some q, _ => table.linearise { form with constant := form.constant + k * q } heap fuel
    | none, none, none => none
    | none, none, some node =>
      if k = 0 then table.linearise form heap fuel
      else match heap.expand table.constants k node.op node.args.toList with
        | some heap => table.linearise form heap fuel
        | none => table.linearise { form with variables := (t, k) :: form.variables } heap fuel

variable {F : Terms} (w : World F)

noncomputable def Heap.value : Heap → w.U.Real
  | nil => 0
  | node t k left right => w.U.cast k * (w.val t).toReal + left.value + right.value

noncomputable def Form.value (form : Form) : w.U.Real :=
  sum (form.variables.map fun (t, k) => w.U.cast k * (w.val t).toReal) + w.U.cast form.constant

variable {w}

theorem Heap.value_merge (a b : Heap) : (a.merge b).value w = a.value w + b.value w := by
  fun_induction merge a b <;> simp only [value] at * <;> grind

theorem Heap.value_add (heap : Heap) (k t) :
    (heap.add k t).value w = heap.value w + w.U.cast k * (w.val t).toReal := by
  simp only [add, value_merge, value]; grind

theorem Heap.value_addAll (heap : Heap) (k) (args : List Nat) :
    (args.foldl (·.add k) heap).value w =
      heap.value w + w.U.cast k * sum (args.map fun t => (w.val t).toReal) := by
  induction args generalizing heap <;> simp [value_add, *] <;> grind

theorem Constants.factors_sound {constants : Constants} (sound : constants.Sound w) (args : List Nat) :
    product (args.map fun t => (w.val t).toReal) = w.U.cast (constants.factors args).1 *
      product ((constants.factors args).2.map fun t => (w.val t).toReal) := by
  induction args with
  | nil => simp [factors]; grind
  | cons t rest ih =>
    simp only [factors]; split
    · simp [ih, sound _ _ ‹_›]; grind
    · simp [ih]; grind

theorem Heap.value_expand {constants : Constants} (sound : constants.Sound w) {t op args k}
    {heap grown : Heap} (is : w.Is t op args) (h : heap.expand constants k op args = some grown) :
    grown.value w = heap.value w + w.U.cast k * (w.val t).toReal := by
  unfold expand at h; split at h <;> try contradiction
  · cases h; simp [value_addAll, is.toReal_fold, Op.fold]
  · cases h; simp [value_add, is.toReal_fold, Op.fold, difference]; grind
  next rest more =>
    cases h
    obtain _ | ⟨b, rest⟩ := rest; exact (more rfl).elim
    rw [value_addAll]; simp [value_add, is.toReal_fold, Op.fold, difference]; grind
  · cases h; simp [value_add, is.value, Op.meaning]
  · split at h <;> cases h
    simp [value_add, is.toReal_fold, Op.fold, constants.factors_sound sound args, *]; grind
  · split at h <;> try contradiction
    next q known =>
    split at h <;> cases h
    have : w.U.cast q ≠ 0 := by rwa [← w.U.cast_zero, Ne, w.U.cast_inj]
    simp [value_add, is.value, Op.meaning, sound _ _ known, this]; grind

theorem Table.linearise_sound {table : Table} (le : table.terms ≤ F) {form heap fuel result}
    (h : table.linearise form heap fuel = some result) :
    result.value w = form.value w + heap.value w := by
  have sound := table.constants_sound F w le
  induction fuel generalizing form heap with
  | zero => cases heap <;> cases h; simp [Heap.value]; grind
  | succ fuel ih =>
    obtain _ | ⟨t, k, left, right⟩ := heap
    · cases h; simp [Heap.value]; grind
    have rest := Heap.value_merge (w := w) left right
    simp only [linearise] at h
    generalize left.merge right = heap at h rest
    rw [Heap.value, Semiring.add_assoc, ← rest]; clear rest
    split at h <;> try contradiction
    next repeated =>
      split at repeated <;> try contradiction
      split at repeated <;> cases repeated
      subst t; rw [ih h]; simp [Heap.value]; grind
    next known => rw [ih h, sound _ _ known]; simp [Form.value]; grind
    next found =>
      split at h
      · subst k; rw [ih h]; simp; grind
      split at h
      · rw [ih h, Heap.value_expand sound (w.is (Terms.node_of_le le found)) ‹_›]; grind
      · rw [ih h]; simp [Form.value]; grind

end Sworn
