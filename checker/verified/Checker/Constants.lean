import Checker.Numbers

/-! # The values of constant terms -/

namespace Sworn

/-- The value of an operator on constant arguments. None for a divisor of zero. -/
def Op.constant : Op → List Rat → Option Rat
  | .integer n, _ => some n
  | .rational q, _ => some q
  | .add, values => some (Op.add.fold values)
  | .sub, values => some (Op.sub.fold values)
  | .mul, values => some (Op.mul.fold values)
  | .divide, [a, b] => if b = 0 then none else some (a / b)
  | .div, [a, b] => if b.floor = 0 then none else some (a.floor / b.floor : Int)
  | .mod, [a, b] => if b.floor = 0 then none else some (a.floor % b.floor : Int)
  | .rem, [a, b] =>
    if b.floor = 0 then none
    else some (if 0 ≤ b.floor then a.floor % b.floor else -(a.floor % b.floor) : Int)
  | .abs, [a] => some (if 0 ≤ a then a else -a)
  | .toReal, [a] => some a
  | .toInt, [a] => some a.floor
  | _, _ => none

variable {F : Terms} {w : World F}

theorem Value.toInt_of_cast {U} {v : Value U} {q} (isInt : v.sort = .int)
    (value : v.toReal = U.cast q) : v.toInt = q.floor := by
  rw [toReal_of_int isInt, ← U.cast_intCast, U.cast_inj] at value
  rw [← value, Rat.floor_intCast]

theorem Op.constant_sound {t op args values q} (is : w.Is t op args)
    (known : args.map (fun arg => (w.val arg).toReal) = values.map w.U.cast)
    (folded : op.constant values = some q) : (w.val t).toReal = w.U.cast q := by
  have ⟨value, accepts⟩ := is
  unfold constant at folded
  split at folded
  case h_1 => cases folded; simp [value, meaning]
  case h_2 => cases folded; simp [value, meaning, Universe.cast_eq]
  case h_3 | h_4 | h_5 => cases folded; rw [is.toReal_fold (by simp), known, cast_fold]
  case h_6 a b =>
    obtain _ | ⟨x, _ | ⟨y, _ | _⟩⟩ := args <;> simp at known
    split at folded <;> cases folded
    have : w.U.cast b ≠ 0 := by rwa [← w.U.cast_zero, Ne, w.U.cast_inj]
    simp [value, meaning, known, this]
  case h_7 | h_8 | h_9 =>
    obtain _ | ⟨x, _ | ⟨y, _ | _⟩⟩ := args <;> simp at known
    simp [Op.accepts] at accepts
    split at folded <;> cases folded
    simp [value, meaning, Model.mod, Value.toInt_of_cast accepts.1 known.1,
      Value.toInt_of_cast accepts.2 known.2, ‹¬_›]
  case h_10 a =>
    obtain _ | ⟨x, _ | _⟩ := args <;> simp at known
    cases folded
    have : 0 ≤ w.U.cast a ↔ 0 ≤ a := by rw [← w.U.cast_zero, w.U.cast_le]
    by_cases sign : 0 ≤ a
    · simp [value, meaning, known, this, sign]
    · by_cases isInt : (w.val x).sort = .int <;>
        simp [value, meaning, known, this, sign, isInt, difference, ← Value.toReal_of_int]
  case h_11 | h_12 =>
    obtain _ | ⟨x, _ | _⟩ := args <;> simp at known
    cases folded
    simp [value, meaning, known, Universe.floor_cast]
  case h_13 => contradiction

/-- For each of the first terms, its value if it is constant. -/
abbrev Constants := Array (Option Rat)

@[inline] def Constants.get (constants : Constants) (t : Nat) : Option Rat := constants.getD t none

def Constants.Sound (constants : Constants) (w : World F) : Prop :=
  ∀ t q, constants.get t = some q → (w.val t).toReal = w.U.cast q

def Constants.getAll (constants : Constants) : List Nat → Option (List Rat)
  | [] => some []
  | t :: rest => do (← constants.get t) :: (← constants.getAll rest)

theorem Constants.getAll_sound {constants : Constants} (sound : constants.Sound w) {args values}
    (found : constants.getAll args = some values) :
    args.map (fun arg => (w.val arg).toReal) = values.map w.U.cast := by
  induction args generalizing values with
  | nil => cases found; rfl
  | cons t rest ih =>
    simp [getAll, Option.bind_eq_some_iff] at found
    obtain ⟨q, first, _, others, rfl⟩ := found
    simp [sound t q first, ih others]

/-- The value of a node. One beyond 2²⁰ bits counts as not constant. -/
def Constants.ofNode (constants : Constants) (node : Node) : Option Rat :=
  if node.sort.isNumeric && node.args.all (constants.get · |>.isSome) then
    ((constants.getAll node.args.toList).bind node.op.constant).filter fun q =>
      q.num.natAbs.log2 < 2 ^ 20 && q.den.log2 < 2 ^ 20
  else none

/-- Catches up with the terms. -/
def Constants.extend (constants : Constants) (terms : Terms) : Constants :=
  if h : constants.size < terms.nodes.size then
    extend (constants.push (constants.ofNode terms.nodes[constants.size])) terms
  else constants
termination_by terms.nodes.size - constants.size

theorem Constants.extend_sound {constants : Constants} {terms : Terms} (le : terms ≤ F)
    (sound : constants.Sound w) : (constants.extend terms).Sound w := by
  fun_induction extend constants terms
  case case2 => exact sound
  case case1 constants bound ih =>
  refine ih fun t q found => ?_
  simp only [get, Array.getD_eq_getD_getElem?, Array.getElem?_push] at found
  split at found
  · subst t
    simp only [ofNode, Option.getD_some, Option.ite_none_right_eq_some, Option.filter_eq_some_iff,
      Option.bind_eq_some_iff] at found
    obtain ⟨_, ⟨values, known, folded⟩, _⟩ := found
    exact Op.constant_sound (w.is (Terms.node_of_le le (Array.getElem?_eq_getElem bound)))
      (getAll_sound sound known) folded
  · exact sound t q (by simpa [get] using found)

end Sworn
