import Checker.Bits.Arithmetic

/-! # Barrel shifters -/

namespace Sworn.Circuit

/-- The items moved `k` places up, or else down. -/
def moved {α} (up : Bool) (fill : α) (k : Nat) (items : List α) : List α :=
  let array := items.toArray
  (List.range array.size).map fun i =>
    if up then (if i < k then fill else array.getD (i - k) fill) else array.getD (i + k) fill

/-- Shifts `xs` by `k` times the last list. -/
def shift (up : Bool) (fill k : Nat) (xs : List Nat) : List Nat → Build (List Nat)
  | [] => pure xs
  | b :: bs => do
    if k < xs.length then shift up fill (2 * k) (← zip (ite b) (moved up fill k xs) xs) bs
    else zip (ite (← fold or 1 (b :: bs))) (List.replicate xs.length fill) xs

variable {α β : Type} {up : Bool} {fill : α} {items : List α}

@[simp] theorem length_moved {k} : (moved up fill k items).length = items.length := by simp [moved]

theorem getElem_moved {k i} (h : i < (moved up fill k items).length) : (moved up fill k items)[i] =
    if up then (if i < k then fill else items[i - k]?.getD fill) else items[i + k]?.getD fill := by
  simp [moved]

theorem map_moved (f : α → β) (k) : (moved up fill k items).map f = moved up (f fill) k (items.map f) :=
  List.ext_getElem (by simp) fun _ _ _ => by simp [getElem_moved, apply_ite f]

theorem moved_zero : moved up fill 0 items = items :=
  List.ext_getElem (by simp) fun _ _ h => by simp [getElem_moved, h]

theorem moved_far {k} (far : items.length ≤ k) : moved up fill k items = List.replicate items.length fill :=
  List.ext_getElem (by simp) fun _ _ _ => by rw [getElem_moved]; grind

theorem moved_moved (j k) : moved up fill k (moved up fill j items) = moved up fill (j + k) items := by
  have get (i) : (moved up fill j items)[i]?.getD fill = if i < items.length then
      if up then (if i < j then fill else items[i - j]?.getD fill) else items[i + j]?.getD fill else fill := by
    by_cases h : i < items.length <;> simp [h, getElem_moved]
  refine List.ext_getElem (by simp) fun i h _ => ?_
  simp only [length_moved] at h
  simp only [getElem_moved, get, show i - k - j = i - (j + k) by omega, show i + k + j = i + (j + k) by omega]
  grind

theorem shift_sound {F} (w : World F) (up fill k xs bs) : Yields F (shift up fill k xs bs)
    (·.map w.holds = moved up (w.holds fill) (k * value w bs) (xs.map w.holds)) := by
  induction bs generalizing k xs with
  | nil => exact .pure moved_zero.symm
  | cons b bs ih =>
    rw [shift]
    refine .ite (fun _ => (select_sound w b length_moved).bind fun _ stage => (ih ..).imp fun _ h => ?_)
      fun far => (any_sound w _).bind fun high isHigh => (select_sound w high (by simp)).imp fun _ h => ?_
    · rw [h, stage, map_moved]
      cases set : w.holds b <;> simp [value, set, moved_moved] <;> congr 1 <;> grind
    · rw [h, isHigh]; split
      next some =>
        have : k ≤ k * value w (b :: bs) := Nat.le_mul_of_pos_right _ <|
          Nat.pos_of_ne_zero fun zero => Bool.noConfusion (((number_eq_zero _).1 zero).symm.trans some)
        rw [moved_far (by rw [List.length_map]; omega)]; simp
      next none => rw [value, (number_eq_zero _).2 (Bool.eq_false_iff.2 none), Nat.mul_zero, moved_zero]

end Sworn.Circuit
