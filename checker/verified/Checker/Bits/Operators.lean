import Checker.Bits.Shifts
import Checker.Words

/-! # The circuit of each operator on words, and that it computes the operator's meaning -/

namespace Sworn.Circuit

def flipTop : List Nat → List Nat
  | [] => []
  | [top] => [negate top]
  | low :: rest => low :: flipTop rest

def noCircuit {α} : Build α := Build.reject "an operator has no circuit"

def unary (as : List Nat) : WordOp → Build (List Nat)
  | .extract high low => pure ((as.drop low).take (high - low + 1))
  | .replicate count => pure (List.replicate count as).flatten
  | .not => pure (as.map negate)
  | .neg => do return (← add (List.replicate as.length 1) (as.map negate) 0).1
  | _ => noCircuit

def binary (as bs : List Nat) : WordOp → Build (List Nat)
  | .and => zip and as bs
  | .or => zip or as bs
  | .xor => zip xor as bs
  | .add => do return (← add as bs 1).1
  | .sub => do return (← add as (bs.map negate) 0).1
  | .mul => multiply as (List.replicate bs.length 1) bs
  | .udiv => do return (← divide bs (← suffixes bs) as).1
  | .urem => do return (← divide bs (← suffixes bs) as).2
  | .shl => shift true 1 1 as bs
  | .lshr => shift false 1 1 as bs
  | .ashr => shift false (as.getD (as.length - 1) 1) 1 as bs
  | .ult => do return [← less as bs 1]
  | .slt => do return [← less (flipTop as) (flipTop bs) 1]
  | _ => noCircuit

def bitsOf {n} (x : BitVec n) : List Bool := (List.range n).map x.getLsbD

section
variable {n : Nat} {x : BitVec n}

@[simp] theorem length_bitsOf : (bitsOf x).length = n := by simp [bitsOf]
@[simp] theorem getElem_bitsOf {i} (h : i < (bitsOf x).length) : (bitsOf x)[i] = x.getLsbD i := by
  simp only [bitsOf, List.getElem_map, List.getElem_range]

@[simp] theorem getD_bitsOf {i} : (bitsOf x)[i]?.getD false = x.getLsbD i := by
  by_cases h : i < n
  · rw [List.getElem?_eq_getElem (by simpa), getElem_bitsOf]; rfl
  · rw [List.getElem?_eq_none (by simp; omega), BitVec.getLsbD_of_ge _ _ (by omega)]; rfl

theorem number_bitsOf : number (bitsOf x) = x.toNat :=
  Nat.eq_of_testBit_eq fun i => by rw [testBit_number, List.getD_eq_getElem?_getD, getD_bitsOf]; rfl

theorem eq_bitsOf {bits : List Bool} (length : bits.length = n)
    (each : ∀ i (h : i < bits.length), bits[i] = x.getLsbD i) : bits = bitsOf x :=
  List.ext_getElem (by simpa) fun i h _ => by rw [each, getElem_bitsOf]

theorem bitsOf_inj {y : BitVec n} : bitsOf x = bitsOf y ↔ x = y :=
  ⟨fun h => BitVec.eq_of_toNat_eq (by rw [← number_bitsOf, h, number_bitsOf]), congrArg _⟩

theorem bitsOf_append {m} (y : BitVec m) : bitsOf (x ++ y) = bitsOf y ++ bitsOf x :=
  (eq_bitsOf (by simp; omega) fun i _ => by
    simp only [List.getElem_append, BitVec.getLsbD_append, getElem_bitsOf, length_bitsOf, dite_eq_ite]).symm

end

def _root_.Sworn.Scalar.bools : Scalar → List Bool
  | .bool b => [b]
  | .int _ => []
  | .bits x => bitsOf x

variable {F : Terms} {w : World F} {n : Nat} {x y : BitVec n} {as bs : List Nat}

theorem spells (h : as.map w.holds = bitsOf x) : as.length = n ∧ value w as = x.toNat :=
  ⟨by simpa using congrArg List.length h, by rw [value, h, number_bitsOf]⟩

theorem of_value (length : as.length = n) (h : value w as = x.toNat) : as.map w.holds = bitsOf x :=
  eq_bitsOf (by simpa) fun i bound => by
    rw [BitVec.getLsbD, ← h, testBit_number, List.getD_eq_getElem?_getD, List.getElem?_eq_getElem bound]; rfl

theorem value_zeros (n) : value w (List.replicate n 1) = 0 := (number_eq_zero _).2 (by simp)

theorem flipTop_sound (ha : as.map w.holds = bitsOf x) :
    (flipTop as).length = n ∧ (2 * value w (flipTop as) : Int) = 2 * x.toInt + (2 ^ n / 2 * 2 : Nat) := by
  have (as : List Nat) : (flipTop as).length = as.length ∧ (as ≠ [] → 2 * value w (flipTop as) +
      (if 2 * value w as < 2 ^ as.length then 0 else 2 * 2 ^ as.length) = 2 * value w as + 2 ^ as.length) := by
    fun_induction flipTop as
    · simp
    next top => cases h : w.holds top <;> simp [value, h]
    next low rest more ih =>
      obtain _ | ⟨next, rest⟩ := rest; exact (more rfl).elim
      have ⟨length, ih⟩ := ih
      have ih := ih nofun
      have cons (bits) : value w (low :: bits) = (w.holds low).toNat + 2 * value w bits := rfl
      have := (w.holds low).toNat_le
      refine ⟨by simpa using length, fun _ => ?_⟩
      have even : 2 ^ (next :: rest).length = 2 * 2 ^ rest.length := Nat.pow_succ'
      rw [cons, cons, List.length_cons, Nat.pow_succ]
      generalize 2 ^ (next :: rest).length = modulus at ih even
      split at ih <;> split <;> omega
  have ⟨length, flipped⟩ := this as
  have ⟨size, number⟩ := spells ha
  refine ⟨length.trans size, ?_⟩
  obtain _ | n := n
  · simp [List.eq_nil_of_length_eq_zero size, flipTop, value, BitVec.toInt_zero_length]
  have := flipped (by rintro rfl; contradiction)
  rw [size, number] at this
  rw [BitVec.toInt_eq_toNat_cond]
  have even : 2 ^ (n + 1) = 2 * 2 ^ n := Nat.pow_succ'
  generalize 2 ^ (n + 1) = modulus at this even
  split at this <;> split <;> omega

theorem unary_sound (ha : as.map w.holds = bitsOf x) (op : WordOp) (accepts : op.accepts [.bits n]) :
    Yields F (unary as op) (·.map w.holds = (op.meaning ⟨n, x⟩ ⟨0, 0⟩ 0).bools) := by
  have ⟨size, number⟩ := spells ha
  cases op <;> try exact .reject
  case extract high low =>
    have bounds : low ≤ high ∧ high < n := by
      simp only [WordOp.accepts, Bool.and_eq_true, decide_eq_true_eq] at accepts
      exact ⟨accepts.1.2, accepts.2⟩
    refine .pure ?_
    rw [List.map_take, List.map_drop, ha]
    refine eq_bitsOf (by simp; omega) fun i h => ?_
    have : i < high - low + 1 := by simp at h; omega
    simp only [List.getElem_take, List.getElem_drop, getElem_bitsOf, BitVec.getLsbD_extractLsb, this]
    rfl
  case replicate count =>
    refine .pure ?_
    show _ = bitsOf (x.replicate count)
    clear accepts
    induction count with
    | zero => rfl
    | succ count ih =>
      rw [List.replicate_succ', List.flatten_append, List.map_append, ih, List.flatten_singleton, ha,
        ← bitsOf_append, BitVec.replicate_succ]
      exact eq_bitsOf (by simp [Nat.mul_succ]; omega) fun _ _ => by rw [getElem_bitsOf, BitVec.getLsbD_cast]
  case not =>
    refine .pure ?_
    rw [map_negate, ha]
    exact eq_bitsOf (by simp) fun i h => by simp at h; simp [h]
  case neg =>
    refine (add_mod w 0 (by simp)).bind fun _ ⟨length, sum⟩ => .pure (of_value (by simpa [size] using length) ?_)
    have := value_negate w as
    rw [size, number] at this
    rw [sum, value_zeros, BitVec.toNat_neg, List.length_replicate, size, w.holds_zero]
    congr 1; simp only [Bool.toNat_true]; omega

theorem division_sound (ha : as.map w.holds = bitsOf x) (hb : bs.map w.holds = bitsOf y) {high : List Nat}
    (tails : ∀ k, w.holds (high.getD k 1) ↔ value w (bs.drop k) ≠ 0) :
    Yields F (divide bs high as) fun result =>
      result.1.map w.holds = bitsOf (if y = 0 then BitVec.allOnes n else x / y) ∧
      result.2.map w.holds = bitsOf (if y = 0 then x else x % y) := by
  have ⟨aSize, a⟩ := spells ha
  have ⟨bSize, b⟩ := spells hb
  refine (divide_sound w tails as (by omega)).imp fun (q, r) ⟨qSize, rSize, whole, small, byZero⟩ => ?_
  simp only [a, b, aSize] at qSize rSize whole small byZero
  by_cases zero : y = 0
  · subst zero
    exact ⟨of_value qSize (by have := byZero rfl; simp; omega), of_value rSize (by simpa using whole.symm)⟩
  have small := small fun h => zero (BitVec.eq_of_toNat_eq h)
  have ⟨quotient, remainder⟩ := (Nat.div_mod_unique (a := x.toNat) (d := value w q) (Nat.zero_lt_of_lt small)).2
    ⟨by rw [whole, Nat.add_comm, Nat.mul_comm], small⟩
  rw [if_neg zero, if_neg zero]
  exact ⟨of_value qSize quotient.symm, of_value rSize remainder.symm⟩

theorem binary_sound (ha : as.map w.holds = bitsOf x) (hb : bs.map w.holds = bitsOf y) (op : WordOp) :
    Yields F (binary as bs op) (·.map w.holds = (op.meaning ⟨n, x⟩ ⟨n, y⟩ 0).bools) := by
  have ⟨aSize, a⟩ := spells ha
  have ⟨bSize, b⟩ := spells hb
  have same := aSize.trans bSize.symm
  have bitwise {gate f} (h : Computes w gate f) {z : BitVec n}
      (each : ∀ i, f (x.getLsbD i) (y.getLsbD i) = z.getLsbD i) :
      Yields F (zip gate as bs) (·.map w.holds = bitsOf z) :=
    (h.zip as bs).imp fun _ h => by
      rw [h, ha, hb]
      exact eq_bitsOf (by simp) fun i _ => by simp only [List.getElem_zipWith, getElem_bitsOf, each]
  have shifts {up fill} {z : BitVec n} (h : moved up (w.holds fill) y.toNat (bitsOf x) = bitsOf z) :
      Yields F (shift up fill 1 as bs) (·.map w.holds = bitsOf z) :=
    (shift_sound w ..).imp fun _ k => by rw [k, Nat.one_mul, b, ha, h]
  cases op <;> try exact .reject
  all_goals simp only [WordOp.meaning, Scalar.bools, BitVec.setWidth_eq]
  case and => exact bitwise (and_sound w) (by simp)
  case or => exact bitwise (or_sound w) (by simp)
  case xor => exact bitwise (xor_sound w) (by simp)
  case add =>
    exact (add_mod w 1 same).bind fun _ ⟨length, sum⟩ =>
      .pure (of_value (length.trans aSize) (by simp [sum, a, b, aSize]))
  case sub =>
    refine (add_mod w 0 (by simpa)).bind fun _ ⟨length, sum⟩ => .pure (of_value (length.trans aSize) ?_)
    have := value_negate w bs
    rw [bSize, b] at this
    rw [sum, BitVec.toNat_sub, aSize, a, w.holds_zero]
    congr 1; simp only [Bool.toNat_true]; omega
  case mul =>
    exact (multiply_sound w _ _ _ (by simp) (by omega)).imp fun _ ⟨length, product⟩ =>
      of_value (length.trans bSize) (by rw [product, value_zeros, a, b, bSize, Nat.zero_add]; rfl)
  case udiv => exact (suffixes_sound w bs).bind fun _ h => (division_sound ha hb h).bind fun _ h => .pure h.1
  case urem => exact (suffixes_sound w bs).bind fun _ h => (division_sound ha hb h).bind fun _ h => .pure h.2
  case shl =>
    refine shifts (eq_bitsOf (by simp) fun i h => ?_)
    have : i < n := by simpa using h
    simp only [getElem_moved, w.holds_one, getD_bitsOf, if_true]
    split <;> split <;> simp [-BitVec.getLsbD_eq_getElem, *]; omega
  case lshr =>
    exact shifts (eq_bitsOf (by simp) fun i h => by simp [getElem_moved, Nat.add_comm])
  case ashr =>
    have top : w.holds (as.getD (as.length - 1) 1) = x.msb := by
      rw [BitVec.msb_eq_getLsbD_last, ← getD_bitsOf, ← ha, aSize, List.getElem?_map, List.getD]
      cases as[n - 1]? <;> simp
    refine shifts (eq_bitsOf (by simp) fun i h => ?_)
    have : ¬n ≤ i := by simpa using h
    rw [getElem_moved, top, BitVec.getLsbD_sshiftRight, Nat.add_comm]
    by_cases inside : y.toNat + i < n <;> simp [this, inside]
  case ult =>
    refine (less_sound w _ _ 1 same).bind fun _ h => .pure (congrArg ([·]) ?_)
    rw [Bool.eq_iff_iff, h, decide_eq_true_eq, a, b, w.holds_one]; rfl
  case slt =>
    have ⟨aSize, a⟩ := flipTop_sound ha
    have ⟨bSize, b⟩ := flipTop_sound hb
    refine (less_sound w _ _ 1 (aSize.trans bSize.symm)).bind fun _ h => .pure (congrArg ([·]) ?_)
    rw [Bool.eq_iff_iff, h, decide_eq_true_eq, w.holds_one, Bool.toNat_false]; omega

end Sworn.Circuit
