import Checker.Bits.Gates

/-! # Lists of literals as numbers, lowest bit first, and the circuits that work bit by bit -/

namespace Sworn.Circuit

def and (a b : Nat) : Build Nat := gate 0x88 a b 1
def or (a b : Nat) : Build Nat := gate 0xee a b 1
def xor (a b : Nat) : Build Nat := gate 0x66 a b 1
def xor3 (a b c : Nat) : Build Nat := gate 0x96 a b c
def majority (a b c : Nat) : Build Nat := gate 0xe8 a b c
def ite (c a b : Nat) : Build Nat := if c = 0 then pure a else if c = 1 then pure b else gate 0xd8 c a b

@[specialize] def zip (f : Nat → Nat → Build Nat) : List Nat → List Nat → Build (List Nat)
  | a :: as, b :: bs => return (← f a b) :: (← zip f as bs)
  | _, _ => pure []

@[specialize] def fold (f : Nat → Nat → Build Nat) (start : Nat) : List Nat → Build Nat
  | [] => pure start
  | a :: as => do fold f (← f start a) as

def equal (as bs : List Nat) : Build Nat := do fold and 0 ((← zip xor as bs).map negate)

/-- The number that the bits spell. -/
def number : List Bool → Nat
  | [] => 0
  | bit :: bits => bit.toNat + 2 * number bits

@[simp] theorem number_nil : number [] = 0 := rfl
@[simp] theorem number_cons (bit bits) : number (bit :: bits) = bit.toNat + 2 * number bits := rfl

theorem number_lt (bits) : number bits < 2 ^ bits.length := by
  induction bits with
  | nil => simp
  | cons bit bits ih => have := bit.toNat_le; simp [Nat.pow_succ]; omega

theorem testBit_number (bits i) : (number bits).testBit i = bits.getD i false := by
  induction bits generalizing i with
  | nil => simp
  | cons bit bits ih =>
    cases i
    · cases bit <;> simp
    · rw [Nat.testBit_succ, show number (bit :: bits) / 2 = number bits by cases bit <;> simp; omega, ih]; rfl

theorem number_append (low high) : number (low ++ high) = number low + 2 ^ low.length * number high := by
  induction low <;> simp [*]; grind

theorem number_not (bits : List Bool) : number (bits.map not) + number bits + 1 = 2 ^ bits.length := by
  induction bits with
  | nil => rfl
  | cons bit bits ih => cases bit <;> simp [Nat.pow_succ] <;> omega

theorem number_eq_zero (bits) : number bits = 0 ↔ bits.any id = false := by
  induction bits with
  | nil => simp
  | cons bit bits ih => rw [List.any_cons, Bool.or_eq_false_iff, ← ih]; cases bit <;> simp; omega

variable {F : Terms} (w : World F)

/-- The gate computes `f`. -/
def Computes (gate : Nat → Nat → Build Nat) (f : Bool → Bool → Bool) : Prop :=
  ∀ a b, Yields F (gate a b) (w.holds · = f (w.holds a) (w.holds b))

theorem and_sound : Computes w and (· && ·) := fun a b =>
  (gate_sound w ..).imp fun _ h => by rw [h, w.holds_one]; cases w.holds a <;> cases w.holds b <;> rfl
theorem or_sound : Computes w or (· || ·) := fun a b =>
  (gate_sound w ..).imp fun _ h => by rw [h, w.holds_one]; cases w.holds a <;> cases w.holds b <;> rfl
theorem xor_sound : Computes w xor (· ^^ ·) := fun a b =>
  (gate_sound w ..).imp fun _ h => by rw [h, w.holds_one]; cases w.holds a <;> cases w.holds b <;> rfl

theorem ite_sound (c) : Computes w (ite c) fun x y => if w.holds c then x else y := fun a b =>
  .ite (fun h => .pure (by simp [h])) fun _ => .ite (fun h => .pure (by simp [h])) fun _ =>
    (gate_sound w ..).imp fun _ h => by
      rw [h]; cases w.holds a <;> cases w.holds b <;> cases w.holds c <;> rfl

variable {w} {gate : Nat → Nat → Build Nat} {f : Bool → Bool → Bool}

theorem Computes.zip (h : Computes w gate f) : ∀ as bs,
    Yields F (zip gate as bs) (·.map w.holds = List.zipWith f (as.map w.holds) (bs.map w.holds))
  | a :: as, b :: bs => (h a b).bind fun _ first => (h.zip as bs).bind fun _ rest => .pure (by simp [*])
  | [], _ | _ :: _, [] => .pure rfl

theorem Computes.fold (h : Computes w gate f) (start) : ∀ as,
    Yields F (fold gate start as) (w.holds · = (as.map w.holds).foldl f (w.holds start))
  | [] => .pure rfl
  | a :: as => (h start a).bind fun next first => (h.fold next as).imp fun _ rest => by simp [*]

theorem all_sound (w : World F) (as) : Yields F (fold and 0 as) (w.holds · = (as.map w.holds).all id) :=
  ((and_sound w).fold 0 as).imp fun _ h => by
    have (bits : List Bool) (start) : bits.foldl (· && ·) start = (start && bits.all id) := by
      induction bits generalizing start <;> simp [*, Bool.and_assoc]
    rw [h, this]; simp

theorem any_sound (w : World F) (as) : Yields F (fold or 1 as) (w.holds · = (as.map w.holds).any id) :=
  ((or_sound w).fold 1 as).imp fun _ h => by
    have (bits : List Bool) (start) : bits.foldl (· || ·) start = (start || bits.any id) := by
      induction bits generalizing start <;> simp [*, Bool.or_assoc]
    rw [h, this]; simp

theorem select_sound (w : World F) (c) {as bs : List Nat} (same : as.length = bs.length) :
    Yields F (zip (ite c) as bs) (·.map w.holds = if w.holds c then as.map w.holds else bs.map w.holds) :=
  ((ite_sound w c).zip as bs).imp fun _ h => by
    rw [h]; split <;> apply List.ext_getElem <;> simp [same]

theorem map_negate (w : World F) (as : List Nat) : (as.map negate).map w.holds = (as.map w.holds).map not := by
  simp

theorem equal_sound (w : World F) {as bs : List Nat} (same : as.length = bs.length) :
    Yields F (equal as bs) (w.holds · ↔ as.map w.holds = bs.map w.holds) :=
  ((xor_sound w).zip as bs).bind fun _ differ => (all_sound w _).imp fun _ h => by
    have (xs ys : List Bool) (same : xs.length = ys.length) :
        ((List.zipWith (· ^^ ·) xs ys).map not).all id ↔ xs = ys := by
      induction xs generalizing ys with
      | nil => cases ys <;> simp at same ⊢
      | cons x xs ih =>
        cases ys; contradiction
        rw [List.zipWith, List.map, List.all_cons, Bool.and_eq_true, ih _ (by simpa using same)]; simp
    rw [h, map_negate, differ, this _ _ (by simpa)]

end Sworn.Circuit
