import Checker.World

/-! # The rationals inside `Real`, and the arithmetic operators as functions on `Real` -/

namespace Sworn
open Lean.Grind
variable {U : Universe}

/-- A rational as a member of `Real`. -/
def Universe.cast (U : Universe) (q : Rat) : U.Real := Field.NormNum.ofRat q

namespace Universe

@[simp] theorem intCast_zero : ((0 : Int) : U.Real) = 0 := Ring.intCast_zero
@[simp] theorem intCast_one : ((1 : Int) : U.Real) = 1 := Ring.intCast_one
@[simp] theorem intCast_add (a b : Int) : ((a + b : Int) : U.Real) = a + b := Ring.intCast_add ..
@[simp] theorem intCast_sub (a b : Int) : ((a - b : Int) : U.Real) = a - b := Ring.intCast_sub ..
@[simp] theorem intCast_mul (a b : Int) : ((a * b : Int) : U.Real) = a * b := Ring.intCast_mul ..
@[simp] theorem intCast_neg (a : Int) : ((-a : Int) : U.Real) = -(a : U.Real) := Ring.intCast_neg ..

@[simp] theorem intCast_le {a b : Int} : (a : U.Real) ≤ b ↔ a ≤ b := by
  refine ⟨OrderedRing.le_of_intCast_le_intCast a b, fun h => ?_⟩
  have := OrderedRing.nonneg_intCast_of_nonneg (R := U.Real) (b - a) (by omega)
  have := intCast_sub (U := U) b a
  grind

@[simp] theorem intCast_lt {a b : Int} : (a : U.Real) < b ↔ a < b := by
  have := intCast_le (U := U) (a := b) (b := a); grind

@[simp] theorem intCast_inj {a b : Int} : (a : U.Real) = b ↔ a = b := by
  refine ⟨fun h => ?_, congrArg _⟩
  exact Int.le_antisymm ((intCast_le (U := U)).1 (by grind)) ((intCast_le (U := U)).1 (by grind))

theorem cast_eq (q : Rat) : U.cast q = (q.num : U.Real) / ((q.den : Int) : U.Real) := by
  rw [cast, Field.NormNum.ofRat, Ring.intCast_natCast]

@[simp] theorem cast_intCast (n : Int) : U.cast n = n := by
  rw [cast_eq]; simp; grind

@[simp] theorem cast_zero : U.cast 0 = 0 := (cast_intCast 0).trans intCast_zero
@[simp] theorem cast_one : U.cast 1 = 1 := (cast_intCast 1).trans intCast_one
@[simp] theorem cast_add (a b) : U.cast (a + b) = U.cast a + U.cast b := Field.NormNum.ofRat_add ..
@[simp] theorem cast_sub (a b) : U.cast (a - b) = U.cast a - U.cast b := Field.NormNum.ofRat_sub ..
@[simp] theorem cast_mul (a b) : U.cast (a * b) = U.cast a * U.cast b := Field.NormNum.ofRat_mul ..
@[simp] theorem cast_div (a b) : U.cast (a / b) = U.cast a / U.cast b := Field.NormNum.ofRat_div ..
@[simp] theorem cast_neg (a) : U.cast (-a) = -U.cast a := Field.NormNum.ofRat_neg ..

theorem cast_pos {q : Rat} (h : 0 < q) : 0 < U.cast q := by
  have num : 0 < q.num := by simpa [Rat.lt_iff] using h
  have den : 0 < (q.den : Int) := by have := q.den_pos; omega
  rw [cast_eq, Field.div_eq_mul_inv]
  exact OrderedRing.mul_pos (OrderedRing.pos_intCast_of_pos _ num)
    (Field.IsOrdered.inv_pos_iff.2 (OrderedRing.pos_intCast_of_pos _ den))

theorem cast_lt_of_lt {a b : Rat} (h : a < b) : U.cast a < U.cast b := by
  have := cast_pos (U := U) (q := b - a) (by grind)
  rw [cast_sub] at this; grind

theorem cast_le {a b : Rat} : U.cast a ≤ U.cast b ↔ a ≤ b := by
  have := @cast_lt_of_lt U a b; have := @cast_lt_of_lt U b a
  by_cases a = b <;> grind

theorem cast_lt {a b : Rat} : U.cast a < U.cast b ↔ a < b := by
  have := @cast_le U b a; grind

theorem cast_inj {a b : Rat} : U.cast a = U.cast b ↔ a = b := by
  have := @cast_le U b a; have := @cast_le U a b; grind

theorem floor_cast (q : Rat) : U.floor (U.cast q) = q.floor := by
  have low : U.cast (U.floor (U.cast q)) ≤ U.cast q := cast_intCast (U := U) _ ▸ U.floor_le _
  have high : U.cast q < U.cast (U.floor (U.cast q) + 1 : Int) := by
    rw [cast_intCast, intCast_add, intCast_one]; exact U.lt_floor _
  have := Rat.le_floor_iff.2 (cast_le.1 low)
  have := Rat.floor_lt_iff.2 (cast_lt.1 high)
  omega

end Universe

section
variable {α : Type} [Add α] [Mul α] [OfNat α 0] [OfNat α 1] (a : α) (rest : List α)
omit [Mul α] [OfNat α 1] in @[simp] theorem sum_nil : sum ([] : List α) = 0 := rfl
omit [Mul α] [OfNat α 1] in @[simp] theorem sum_cons : sum (a :: rest) = a + sum rest := rfl
omit [Add α] [OfNat α 0] in @[simp] theorem product_nil : product ([] : List α) = 1 := rfl
omit [Add α] [OfNat α 0] in @[simp] theorem product_cons : product (a :: rest) = a * product rest := rfl
end

/-- `+`, `-` or `*` on a list. -/
def Op.fold {α} [Add α] [Sub α] [Neg α] [Mul α] [OfNat α 0] [OfNat α 1] : Op → List α → α
  | .add => sum
  | .sub => difference
  | _ => product

theorem Op.cast_fold (op : Op) (items : List Rat) :
    U.cast (op.fold items) = op.fold (items.map U.cast) := by
  have sums (items : List Rat) : U.cast (sum items) = sum (items.map U.cast) := by
    induction items <;> simp [*]
  unfold fold; split
  · exact sums _
  · rcases items with _ | ⟨_, _ | _⟩ <;> simp [difference, sums]
  · induction items <;> simp [*]

theorem Op.intCast_fold (op : Op) (items : List Int) :
    ((op.fold items : Int) : U.Real) = op.fold (items.map fun n : Int => (n : U.Real)) := by
  have sums (items : List Int) :
      ((sum items : Int) : U.Real) = sum (items.map fun n : Int => (n : U.Real)) := by
    induction items <;> simp [*]
  unfold fold; split
  · exact sums _
  · rcases items with _ | ⟨_, _ | _⟩ <;> simp [difference, sums]
  · induction items <;> simp [*]

/-- On `Int` and on `Real` alike, `+`, `-` and `*` are the field's operations. -/
theorem World.Is.toReal_fold {F} {w : World F} {t op args} (is : w.Is t op args)
    (ring : op = .add ∨ op = .sub ∨ op = .mul) :
    (w.val t).toReal = op.fold (args.map fun arg => (w.val arg).toReal) := by
  have value : w.val t = if ((args.map w.val).getD 0 default).sort = .int
      then .int (op.fold ((args.map w.val).map (·.toInt)))
      else .real (op.fold ((args.map w.val).map (·.toReal))) := by
    rcases ring with rfl | rfl | rfl <;> exact is.value
  have same : ∀ arg ∈ args, (w.val arg).sort = ((args.map w.val).getD 0 default).sort := by
    have := is.accepts
    rcases ring with rfl | rfl | rfl <;> cases args <;> simp_all [Op.accepts]
  rw [value]; split
  next isInt =>
    rw [Value.toReal_int, Op.intCast_fold, List.map_map, List.map_map]
    congr 1
    exact List.map_congr_left fun arg m => (Value.toReal_of_int ((same arg m).trans isInt)).symm
  next => rw [Value.toReal_real, List.map_map]; rfl

theorem Value.eq_of_toReal {a b : Value U} (numeric : a.sort.isNumeric) (same : b.sort = a.sort)
    (equal : a.toReal = b.toReal) : a = b := by
  rcases numeric_cases numeric with ⟨x, rfl⟩ | ⟨x, rfl⟩
  · obtain ⟨y, rfl⟩ := exists_int same; simpa using equal
  · obtain ⟨y, rfl⟩ := exists_real same; simpa using equal

end Sworn
