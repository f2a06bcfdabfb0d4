import Checker.Bits.Vectors

/-! # Ripple-carry addition, comparison, multiplication by rows, and restoring division -/

namespace Sworn.Circuit

/-- The sum and the last carry. -/
def add : List Nat → List Nat → (carry : Nat) → Build (List Nat × Nat)
  | a :: as, b :: bs, carry => do
    let low ← xor3 a b carry
    let (high, carry) ← add as bs (← majority a b carry)
    return (low :: high, carry)
  | _, _, carry => pure ([], carry)

/-- `below` is the answer for the bits that came before. -/
def less : List Nat → List Nat → (below : Nat) → Build Nat
  | a :: as, b :: bs, below => do less as bs (← majority (negate a) b below)
  | _, _, below => pure below

def addRow (as sum : List Nat) (b : Nat) : Build (List Nat) :=
  if b = 1 then pure sum else do
    return (← add sum (← zip and as (List.replicate sum.length b)) 1).1

/-- Adds `as` times the last list to `sum`, which is as long as that list. -/
def multiply (as sum : List Nat) : List Nat → Build (List Nat)
  | [] => pure []
  | b :: bs => do
    let sum ← addRow as sum b
    return sum.headD 1 :: (← multiply as sum.tail bs)

/-- For each `k`, whether a bit from `k` on is set. -/
def suffixes : List Nat → Build (List Nat)
  | [] => pure []
  | b :: bs => do
    let higher ← suffixes bs
    return (← or (higher.getD 0 1) b) :: higher

/-- The quotient and the remainder by `bs`, whose `suffixes` are `high`. -/
def divide (bs high : List Nat) : List Nat → Build (List Nat × List Nat)
  | [] => pure ([], [])
  | a :: as => do
    let (quotient, remainder) ← divide bs high as
    let k := remainder.length + 1
    let (difference, carry) ← add (a :: remainder) ((bs.take k).map negate) 0
    let fits ← and carry (negate (high.getD k 1))
    return (fits :: quotient, ← zip (ite fits) difference (a :: remainder))

variable {F : Terms} (w : World F)

noncomputable abbrev value (bits : List Nat) : Nat := number (bits.map w.holds)

@[simp] theorem value_nil : value w [] = 0 := rfl

theorem value_lt (bits) : value w bits < 2 ^ bits.length := by simpa using number_lt (bits.map w.holds)

theorem value_negate (bits : List Nat) : value w (bits.map negate) + value w bits + 1 = 2 ^ bits.length := by
  rw [value, map_negate, number_not, List.length_map]

theorem value_split (bits : List Nat) {k} (within : k ≤ bits.length) :
    value w bits = value w (bits.take k) + 2 ^ k * value w (bits.drop k) := by
  have := number_append ((bits.take k).map w.holds) ((bits.drop k).map w.holds)
  rwa [← List.map_append, List.take_append_drop, List.length_map, List.length_take_of_le within] at this

theorem add_sound : ∀ (as bs : List Nat) (carry), as.length = bs.length →
    Yields F (add as bs carry) fun (sum, last) => sum.length = as.length ∧
      value w sum + 2 ^ as.length * (w.holds last).toNat = value w as + value w bs + (w.holds carry).toNat
  | [], [], _, _ => .pure (by simp)
  | a :: as, b :: bs, carry, same =>
    (gate_sound w ..).bind fun low hl => (gate_sound w ..).bind fun next hn =>
    (add_sound as bs next (by simpa using same)).bind fun (high, last) ⟨length, h⟩ => .pure <| by
      have : (w.holds low).toNat + 2 * (w.holds next).toNat =
          (w.holds a).toNat + (w.holds b).toNat + (w.holds carry).toNat := by
        rw [hl, hn]; cases w.holds a <;> cases w.holds b <;> cases w.holds carry <;> rfl
      simp only [value, List.map, number_cons, List.length, Nat.pow_succ, Nat.mul_right_comm _ 2] at h ⊢
      omega

theorem add_mod {as bs : List Nat} (carry) (same : as.length = bs.length) :
    Yields F (add as bs carry) fun result => result.1.length = as.length ∧
      value w result.1 = (value w as + value w bs + (w.holds carry).toNat) % 2 ^ as.length :=
  (add_sound w as bs carry same).imp fun (sum, _) ⟨length, h⟩ =>
    ⟨length, by rw [← h, Nat.add_mul_mod_self_left, Nat.mod_eq_of_lt (length ▸ value_lt w sum)]⟩

theorem less_sound : ∀ (as bs : List Nat) (below), as.length = bs.length →
    Yields F (less as bs below) (w.holds · ↔ value w as < value w bs + (w.holds below).toNat)
  | [], [], below, _ => .pure (by cases w.holds below <;> simp)
  | a :: as, b :: bs, below, same => (gate_sound w ..).bind fun next hn =>
    (less_sound as bs next (by simpa using same)).imp fun _ h => by
      have : ∀ x y z, entry 0xe8 x y z = (x && y || x && z || y && z) := by decide
      simp only [h, hn, this, value, List.map, number_cons, World.holds_negate]
      cases w.holds a <;> cases w.holds b <;> cases w.holds below <;> simp <;> omega

theorem row_sound {as : List Nat} {n} (b) (within : n ≤ as.length) :
    Yields F (zip and as (List.replicate n b)) fun row =>
      row.length = n ∧ value w row = value w (as.take n) * (w.holds b).toNat :=
  ((and_sound w).zip ..).imp fun row h => by
    refine ⟨by simpa [within] using congrArg List.length h, ?_⟩
    rw [value, h]; clear h
    induction as generalizing n with
    | nil => simp
    | cons a as ih =>
      obtain _ | n := n
      · simp
      simp only [List.replicate, List.map, List.zipWith, number_cons, List.take, value,
        ih (Nat.le_of_succ_le_succ within)]
      cases w.holds b <;> simp

theorem addRow_sound {as sum : List Nat} (b) (within : sum.length ≤ as.length) :
    Yields F (addRow as sum b) fun next => next.length = sum.length ∧
      value w next = (value w sum + value w as * (w.holds b).toNat) % 2 ^ sum.length := by
  refine .ite (fun h => .pure (by simp [h, Nat.mod_eq_of_lt (value_lt w sum)])) fun _ =>
    (row_sound w b within).bind fun row ⟨length, product⟩ =>
    (add_mod w 1 length.symm).bind fun _ h => .pure ⟨h.1, ?_⟩
  rw [h.2, product, value_split w as within, Nat.add_mul, Nat.mul_assoc, ← Nat.add_assoc,
    Nat.add_mul_mod_self_left]
  simp

theorem multiply_sound (as sum bs : List Nat) (same : sum.length = bs.length) (within : bs.length ≤ as.length) :
    Yields F (multiply as sum bs) fun result => result.length = bs.length ∧
      value w result = (value w sum + value w as * value w bs) % 2 ^ bs.length := by
  induction bs generalizing sum with
  | nil => exact .pure (by simp [Nat.mod_one])
  | cons b bs ih =>
    refine (addRow_sound w b (same ▸ within)).bind fun next ⟨length, h⟩ => ?_
    obtain _ | ⟨low, next⟩ := next
    · simp [same] at length
    refine (ih next (by simpa [same] using length) (Nat.le_of_succ_le within)).bind
      fun high ⟨length, value⟩ => .pure ⟨by simpa, ?_⟩
    simp only [Circuit.value, List.map, number_cons, List.headD, same] at h value ⊢
    rw [Nat.mul_add, ← Nat.add_assoc, ← Nat.mod_add_mod, ← h, value, List.length, Nat.pow_succ',
      Nat.mod_mul, Nat.mul_left_comm]
    have := (w.holds low).toNat_le
    congr 1
    · omega
    · congr 2; omega

theorem suffixes_sound : ∀ bs : List Nat,
    Yields F (suffixes bs) fun high => ∀ k, w.holds (high.getD k 1) ↔ value w (bs.drop k) ≠ 0
  | [] => .pure (by simp)
  | b :: bs => (suffixes_sound bs).bind fun _ h => (or_sound w ..).bind fun _ first => .pure fun
    | k + 1 => h k
    | 0 => by
      simp only [List.getD_cons_zero, first, Bool.or_eq_true, h 0, value, List.drop, List.map, number_cons]
      cases w.holds b <;> simp; omega

theorem divide_sound {bs high : List Nat} (tails : ∀ k, w.holds (high.getD k 1) ↔ value w (bs.drop k) ≠ 0)
    (as : List Nat) (within : as.length ≤ bs.length) :
    Yields F (divide bs high as) fun (q, r) => q.length = as.length ∧ r.length = as.length ∧
      value w as = value w q * value w bs + value w r ∧ (value w bs ≠ 0 → value w r < value w bs) ∧
      (value w bs = 0 → value w q + 1 = 2 ^ as.length) := by
  induction as with
  | nil => exact .pure (by simp [value]; omega)
  | cons a as ih =>
    refine (ih (Nat.le_of_succ_le within)).bind fun (q, r) ⟨qLength, rLength, whole, small, byZero⟩ => ?_
    have within : r.length + 1 ≤ bs.length := rLength ▸ within
    refine (add_sound w _ _ 0 (by simp [within])).bind fun (d, carry) ⟨dLength, sum⟩ =>
      (and_sound w ..).bind fun fits isFit => (select_sound w fits dLength).bind fun next chosen => .pure ?_
    have length : next.length = as.length + 1 := by
      have := congrArg List.length chosen; split at this <;> simpa [dLength, rLength] using this
    refine ⟨by simpa, length, ?_⟩
    have split := value_split w bs within
    have negated := value_negate w (bs.take (r.length + 1))
    have dBound := value_lt w d
    have sBound := value_lt w (a :: r)
    have top := tails (r.length + 1)
    have large : value w (bs.drop (r.length + 1)) ≠ 0 →
        2 ^ (r.length + 1) ≤ 2 ^ (r.length + 1) * value w (bs.drop (r.length + 1)) :=
      fun h => Nat.le_mul_of_pos_right _ (Nat.pos_of_ne_zero h)
    have zero : value w (bs.drop (r.length + 1)) = 0 → 2 ^ (r.length + 1) * value w (bs.drop (r.length + 1)) = 0 :=
      fun h => by rw [h]; rfl
    have result : value w next = if w.holds fits then value w d else value w (a :: r) := by
      rw [value, chosen]; split <;> rfl
    have cons (bit bits) : value w (bit :: bits) = (w.holds bit).toNat + 2 * value w bits := rfl
    have := (w.holds a).toNat_le
    rw [List.length_take_of_le within] at negated
    simp only [dLength, List.length, w.holds_zero, cons, World.holds_negate] at sum dBound sBound result isFit ⊢
    rw [result, isFit, Nat.add_mul, Nat.mul_assoc, Nat.pow_succ 2 as.length]
    generalize w.holds (high.getD (r.length + 1) 1) = isHigh at top
    generalize w.holds carry = carry at sum
    clear tails ih chosen result isFit cons
    cases carry <;> cases isHigh <;>
      simp only [Bool.toNat_true, Bool.toNat_false, Bool.false_eq_true, false_iff, true_iff, Bool.not_true,
        Bool.not_false, Bool.and_true, Bool.and_false, if_true, if_false, Nat.zero_mul, Nat.one_mul] at sum top ⊢ <;>
      omega

end Sworn.Circuit
