import Std.Data.HashMap

/-! # Polynomials over terms, with coefficients in any commutative ring -/

namespace Sworn
open Lean.Grind Std

/-- Monomials, each a sorted list of terms, with their coefficients. -/
abbrev Polynomial (α : Type) := List (List Nat × α)

/-- A term, and for a word the number of its low bits that matter. -/
abbrev Key := Nat × Nat

/-- How a polynomial is made from those of other terms. -/
inductive Shape (α : Type) where
  | constant (c : α)
  | variable (term : Nat)
  | part (key : Key)
  | add (a b : Shape α)
  | mul (a b : Shape α)

variable {α : Type} [CommRing α] [DecidableEq α]

def Shape.neg (a : Shape α) : Shape α := mul (constant (-1)) a
def Shape.sub (a b : Shape α) : Shape α := add a b.neg

namespace Polynomial

def precedes (a b : List Nat × α) : Bool := (compare a.1 b.1).isLE

/-- Adds up neighbours with one monomial, and drops zeros. -/
def collect : Polynomial α → Polynomial α
  | [] => []
  | (m, c) :: rest =>
    match collect rest with
    | (n, d) :: others =>
      if m = n then (if c + d = 0 then others else (m, c + d) :: others)
      else if c = 0 then (n, d) :: others else (m, c) :: (n, d) :: others
    | [] => if c = 0 then [] else [(m, c)]

def add (p q : Polynomial α) : Polynomial α := collect (p.merge q precedes)

def mul (p q : Polynomial α) : Polynomial α :=
  collect <| (p.flatMap fun (m, c) => q.map fun (n, d) => (m.merge n, c * d)).mergeSort precedes

end Polynomial

/-- How a sort's terms are read as polynomials. -/
structure Reading (α : Type) where
  shape : Key → Shape α
  reduce : Key → Polynomial α → Polynomial α

abbrev Expansions (α : Type) := HashMap Key (Polynomial α)

/-- None if the work passes a limit. -/
def Reading.expand (reading : Reading α) (known : Expansions α) :
    (depth : Nat) → Shape α → Option (Polynomial α × Expansions α)
  | 0, _ => none
  | _ + 1, .constant c => some (Polynomial.collect [([], c)], known)
  | _ + 1, .variable t => some ([([t], 1)], known)
  | depth + 1, .part key =>
    match known[key]? with
    | some p => some (p, known)
    | none => do
      let (p, known) ← reading.expand known depth (reading.shape key)
      let p := reading.reduce key p
      some (p, known.insert key p)
  | depth + 1, .add a b => do
    let (p, known) ← reading.expand known depth a
    let (q, known) ← reading.expand known depth b
    some (p.add q, known)
  | depth + 1, .mul a b => do
    let (p, known) ← reading.expand known depth a
    let (q, known) ← reading.expand known depth b
    let size (p : Polynomial α) := p.foldl (· + ·.1.length + 1) 0
    if size p * q.length + size q * p.length ≤ 2 ^ 26 then some (p.mul q, known) else none

/-- Values for the terms, in a ring into which the coefficients map. -/
structure Point (α R : Type) [CommRing α] [CommRing R] where
  cast : α → R
  term : Nat → R
  zero : cast 0 = 0
  one : cast 1 = 1
  add : ∀ a b, cast (a + b) = cast a + cast b
  mul : ∀ a b, cast (a * b) = cast a * cast b

variable {R : Type} [CommRing R] (point : Point α R)

namespace Point

def monomial : List Nat → R
  | [] => 1
  | t :: rest => point.term t * monomial rest

def value : Polynomial α → R
  | [] => 0
  | (m, c) :: rest => point.cast c * point.monomial m + value rest

theorem value_collect (p : Polynomial α) : point.value p.collect = point.value p := by
  have zero := point.zero
  induction p with
  | nil => rfl
  | cons first rest ih =>
    obtain ⟨m, c⟩ := first
    rw [Polynomial.collect, value, ← ih]
    split
    next n d others h => have := point.add c d; rw [h]; (repeat' split) <;> simp only [value] <;> grind
    next h => rw [h]; split <;> simp only [value]; grind

omit [DecidableEq α] in
theorem value_append (p q : Polynomial α) : point.value (p ++ q) = point.value p + point.value q := by
  induction p <;> simp only [List.nil_append, List.cons_append, value] <;> grind

omit [DecidableEq α] in
theorem value_perm {p q : Polynomial α} (h : p.Perm q) : point.value p = point.value q := by
  induction h <;> (try simp only [value]) <;> grind

theorem value_add (p q : Polynomial α) : point.value (p.add q) = point.value p + point.value q := by
  rw [Polynomial.add, value_collect, point.value_perm (List.merge_perm_append _), value_append]

theorem value_mul (p q : Polynomial α) : point.value (p.mul q) = point.value p * point.value q := by
  have perm {m n : List Nat} (h : m.Perm n) : point.monomial m = point.monomial n := by
    induction h <;> (try simp only [monomial]) <;> grind
  have merge (m n : List Nat) : point.monomial (m.merge n) = point.monomial m * point.monomial n := by
    rw [perm (List.merge_perm_append _)]
    induction m <;> simp only [List.nil_append, List.cons_append, monomial] <;> grind
  have scaled (m : List Nat) (c) : point.value (q.map fun (n, d) => (m.merge n, c * d)) =
      point.cast c * point.monomial m * point.value q := by
    induction q <;> simp only [List.map, value, merge, point.mul] <;> grind
  rw [Polynomial.mul, value_collect, point.value_perm (List.mergeSort_perm ..)]
  induction p <;> simp only [List.flatMap_nil, List.flatMap_cons, value_append, scaled, value] <;> grind

/-- The shape has the value `x` for some values that its parts stand for. -/
def Gives (stands : Key → R → Prop) : Shape α → R → Prop
  | .constant c, x => x = point.cast c
  | .variable t, x => x = point.term t
  | .part key, x => stands key x
  | .add a b, x => ∃ y z, Gives stands a y ∧ Gives stands b z ∧ x = y + z
  | .mul a b, x => ∃ y z, Gives stands a y ∧ Gives stands b z ∧ x = y * z

variable {point} {stands : Key → R → Prop}

omit [DecidableEq α] in
theorem Gives.neg {a : Shape α} {x} (h : point.Gives stands a.neg x) : point.Gives stands a (-x) := by
  obtain ⟨_, z, rfl, gives, rfl⟩ := h
  have := point.add (-1) 1
  rw [show (-1 + 1 : α) = 0 by grind, point.zero, point.one] at this
  rwa [show -(point.cast (-1) * z) = z by grind]

omit [DecidableEq α] in
theorem Gives.sub {a b : Shape α} {x} (h : point.Gives stands (a.sub b) x) :
    ∃ y z, point.Gives stands a y ∧ point.Gives stands b z ∧ x = y - z :=
  have ⟨y, z, first, second, sum⟩ := h
  ⟨y, -z, first, second.neg, by grind⟩

end Point

theorem Reading.expand_sound {reading : Reading α} {stands : Key → R → Prop}
    (shapes : ∀ key p, point.Gives stands (reading.shape key) (point.value p) →
      stands key (point.value (reading.reduce key p)))
    {known depth shape p last} (sound : ∀ key p, known[key]? = some p → stands key (point.value p))
    (h : reading.expand known depth shape = some (p, last)) :
    point.Gives stands shape (point.value p) ∧ ∀ key p, last[key]? = some p → stands key (point.value p) := by
  induction depth generalizing known shape p last with
  | zero => contradiction
  | succ depth ih =>
    cases shape <;> simp only [expand, Option.bind_eq_bind, Option.bind_eq_some_iff] at h
    case constant =>
      cases h; refine ⟨?_, sound⟩
      simp only [Point.Gives, Point.value_collect, Point.value, Point.monomial]; grind
    case «variable» =>
      cases h; refine ⟨?_, sound⟩
      simp only [Point.Gives, Point.value, Point.monomial, point.one]; grind
    case part key =>
      split at h
      · cases h; exact ⟨sound _ _ ‹_›, sound⟩
      obtain ⟨⟨q, _⟩, inner, ⟨⟩⟩ := Option.bind_eq_some_iff.1 h
      have ⟨gives, sound⟩ := ih sound inner
      refine ⟨shapes _ _ gives, fun other _ found => ?_⟩
      rw [HashMap.getElem?_insert] at found; split at found
      · cases found; exact eq_of_beq ‹_› ▸ shapes _ _ gives
      · exact sound _ _ found
    case add =>
      obtain ⟨_, first, _, second, ⟨⟩⟩ := h
      have ⟨a, sound⟩ := ih sound first
      have ⟨b, sound⟩ := ih sound second
      exact ⟨⟨_, _, a, b, point.value_add ..⟩, sound⟩
    case mul =>
      obtain ⟨_, first, _, second, h⟩ := h
      split at h <;> cases h
      have ⟨a, sound⟩ := ih sound first
      have ⟨b, sound⟩ := ih sound second
      exact ⟨⟨_, _, a, b, point.value_mul ..⟩, sound⟩

end Sworn
