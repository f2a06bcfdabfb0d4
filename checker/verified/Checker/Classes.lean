import Checker.Store

/-!
# Union-find over literals

A term of any sort is a member as its literal. The members of a class have one value.
-/

namespace Sworn

/-- Literals from here on are never parents. -/
opaque span : Nat := 2 ^ 30

/-- An entry from `base` on is `base` plus the parent. So raising `base` splits all classes. -/
def Classes (base : Nat) := { parents : Array Nat // ∀ x, parents.getD x 0 ≤ base + span }

structure Forest where
  base : Nat := 0
  classes : Classes base := ⟨#[], by simp⟩

namespace Classes
variable {base : Nat}

@[inline] def clear (classes : Classes base) : Classes (base + span + 1) :=
  ⟨classes.1, fun x => by have := classes.2 x; omega⟩

def find (classes : Classes base) (x : Nat) : (fuel : Nat := span) → Nat
  | 0 => x
  | fuel + 1 =>
    let entry := classes.1.getD x 0
    if entry < base then x else classes.find (entry - base) fuel

@[inline] def same (classes : Classes base) (x y : Nat) : Bool :=
  x == y || classes.find x == classes.find y

def link (classes : Classes base) (child parent : Nat) : Classes base :=
  if h : child ≠ parent ∧ parent < span then
    ⟨put classes.1 0 child (base + parent), fun x => by
      rw [getD_put]; split; omega; exact classes.2 x⟩
  else classes

variable {α : Type} {value : Nat → α} {classes : Classes base}

def Sound (classes : Classes base) (value : Nat → α) : Prop :=
  ∀ x, base ≤ classes.1.getD x 0 → value (classes.1.getD x 0 - base) = value x

theorem clear_sound (classes : Classes base) : classes.clear.Sound value :=
  fun x h => absurd (classes.2 x) (Nat.not_le.2 h)

theorem Sound.find (sound : classes.Sound value) (x fuel) : value (classes.find x fuel) = value x := by
  fun_induction Classes.find classes x fuel <;> try rfl
  next h ih => exact ih.trans (sound _ (Nat.le_of_not_lt h))

theorem Sound.same (sound : classes.Sound value) {x y} (h : classes.same x y) : value x = value y := by
  simp only [Classes.same, Bool.or_eq_true, beq_iff_eq] at h
  rcases h with rfl | h; rfl
  rw [← sound.find x span, h, sound.find]

theorem Sound.link (sound : classes.Sound value) {x y} (equal : value x = value y) :
    (classes.link x y).Sound value := by
  by_cases h : x ≠ y ∧ y < span
  case neg => rwa [show classes.link x y = classes from dif_neg h]
  have : (classes.link x y).1 = put classes.1 0 x (base + y) := congrArg Subtype.val (dif_pos h)
  intro z; rw [this, getD_put]; split
  · subst z; simp [equal]
  · exact sound z

end Classes

variable {F : Terms}

/-- Negates a Boolean, and leaves any other value. -/
def Value.flip {U} (v : Value U) : Value U := if v.sort = .bool then .bool (!v.toBool) else v

@[simp] theorem Value.flip_bool {U} (b) : (bool b : Value U).flip = bool (!b) := by simp [flip]

@[simp] theorem Value.flip_flip {U} (v : Value U) : v.flip.flip = v := by
  by_cases h : v.sort = .bool
  · rw [eq_bool h]; simp
  · simp [flip, h]

namespace World
variable (w : World F)

noncomputable def valueOf (literal : Nat) : Value w.U :=
  let value := if literal < 2 then .bool true else w.val (atom literal)
  if literal % 2 = 1 then value.flip else value

@[simp] theorem valueOf_zero : w.valueOf 0 = .bool true := rfl
@[simp] theorem valueOf_one : w.valueOf 1 = .bool false := by simp [valueOf]

theorem valueOf_negate (literal) : w.valueOf (negate literal) = (w.valueOf literal).flip := by
  have same : atom (negate literal) = atom literal := by grind [atom, negate]
  have small : negate literal < 2 ↔ literal < 2 := by grind [negate]
  have odd : negate literal % 2 = 1 ↔ ¬literal % 2 = 1 := by grind [negate]
  simp only [valueOf, same, small, odd]
  by_cases h : literal % 2 = 1 <;> simp [h]

theorem valueOf_positive (t) : w.valueOf (positive t) = w.val t := by
  have : atom (positive t) = t := by grind [atom, positive]
  simp only [valueOf, this]; grind [positive]

theorem valueOf_literal {terms : Terms} (le : terms ≤ F) (t) :
    w.valueOf (terms.literal t) = w.val t := by
  fun_induction Terms.literal terms t <;> try exact w.valueOf_positive _
  case case1 found | case2 found => simp [(w.is (Terms.node_of_le le found)).value, Op.meaning]
  case case3 found _ ih =>
    obtain ⟨b, arg, value⟩ := w.val_not (Terms.node_of_le le found)
    rw [valueOf_negate, ih, arg, value]; simp

theorem valueOf_bool {literal} (isBool : literal < 2 ∨ (w.val (atom literal)).sort = .bool) :
    w.valueOf literal = .bool (w.holds literal) := by
  by_cases small : literal < 2
  · rcases literal with _ | _ | _ <;> first | omega | simp
  · obtain ⟨b, h⟩ := Value.exists_bool (isBool.resolve_left small)
    rcases Nat.mod_two_eq_zero_or_one literal with e | e <;> simp [valueOf, holds, small, h, e]

end World
end Sworn
