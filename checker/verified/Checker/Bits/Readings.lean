import Std.Data.HashSet
import Checker.Axioms.Words
import Checker.Bits.Polynomials

/-! # Words as polynomials modulo a power of two, and numbers as polynomials -/

namespace Sworn
open Lean.Grind Std

/-- The value of a word constant. -/
def Terms.word? (terms : Terms) (t : Nat) : Option Nat :=
  match terms.scalar t with
  | some (.bits x) => some x.toNat
  | _ => none

/-- The shape modulo `2 ^ m` of an application that is at least `m` bits wide. -/
def wideShape (m : Nat) : Op → List Nat → Option (Shape Int)
  | .word .add, [a, b] => some (.add (.part (a, m)) (.part (b, m)))
  | .word .sub, [a, b] => some (.sub (.part (a, m)) (.part (b, m)))
  | .word .mul, [a, b] => some (.mul (.part (a, m)) (.part (b, m)))
  | .word .neg, [a] => some (.neg (.part (a, m)))
  | .word .not, [a] => some (.sub (.constant (-1)) (.part (a, m)))
  | .word (.extract _ 0), [a] | .opaque, [a] => some (.part (a, m))
  | _, _ => none

/-- None for a variable. -/
def Terms.wordShape (terms : Terms) (leaves : HashSet Nat) (t m : Nat) : Option (Shape Int) :=
  match terms.word? t, terms.nodes[t]? with
  | some value, _ => some (.constant value)
  | none, none => none
  | none, some node =>
    if leaves.contains t then none
    else if m = 0 then some (.constant 0)
    else match node.op, node.args.toList with
      | .word .concat, [a, b] => terms.nodes[b]?.map fun low =>
        .add (.mul (.part (a, m - low.sort.width)) (.constant (2 ^ low.sort.width))) (.part (b, m))
      | op, args => if m ≤ node.sort.width then wideShape m op args else none

def Polynomial.modulo (m : Nat) (p : Polynomial Int) : Polynomial Int :=
  let modulus : Int := 2 ^ m
  collect (p.map fun (monomial, c) => (monomial, c % modulus))

def Terms.wordReading (terms : Terms) (leaves : HashSet Nat) : Reading Int where
  shape := fun (t, m) => (terms.wordShape leaves t m).getD (.variable t)
  reduce := fun (_, m) => Polynomial.modulo m

def numberShape (t : Nat) (op : Op) (args : List Nat) : Shape Rat :=
  let sum (args : List Nat) := args.foldr (fun a => Shape.add (.part (a, 0))) (.constant 0)
  match op, args with
  | .add, _ => sum args
  | .sub, [a] => .neg (.part (a, 0))
  | .sub, a :: b :: rest => .sub (.part (a, 0)) (sum (b :: rest))
  | .mul, _ => args.foldr (fun a => .mul (.part (a, 0))) (.constant 1)
  | .toReal, [a] => .part (a, 0)
  | _, _ => .variable t

def Table.numberReading (table : Table) (leaves : HashSet Nat) : Reading Rat where
  shape := fun (t, _) =>
    match table.constants.get t, table.terms.nodes[t]? with
    | some q, _ => .constant q
    | none, some node => if leaves.contains t then .variable t else numberShape t node.op node.args.toList
    | none, none => .variable t
  reduce := fun _ p => p

/-- Equal modulo `2 ^ m`. -/
def Agree (m : Nat) (a b : Int) : Prop := ∃ k, a = b + 2 ^ m * k

namespace Agree
variable {m n : Nat} {a b c d : Int}

theorem refl (a) : Agree m a a := ⟨0, by simp⟩
theorem symm : Agree m a b → Agree m b a := fun ⟨k, h⟩ => ⟨-k, by grind⟩
theorem trans : Agree m a b → Agree m b c → Agree m a c := fun ⟨k, h⟩ ⟨l, i⟩ => ⟨k + l, by grind⟩
theorem add : Agree m a b → Agree m c d → Agree m (a + c) (b + d) := fun ⟨k, h⟩ ⟨l, i⟩ => ⟨k + l, by grind⟩
theorem sub : Agree m a b → Agree m c d → Agree m (a - c) (b - d) := fun ⟨k, h⟩ ⟨l, i⟩ => ⟨k - l, by grind⟩
theorem mul : Agree m a b → Agree m c d → Agree m (a * c) (b * d) :=
  fun ⟨k, h⟩ ⟨l, i⟩ => ⟨k * d + b * l + 2 ^ m * k * l, by grind⟩
theorem lower (le : m ≤ n) : Agree n a b → Agree m a b := fun ⟨k, h⟩ =>
  ⟨2 ^ (n - m) * k, by rw [h, ← Int.mul_assoc, ← Int.pow_add, Nat.add_sub_of_le le]⟩
theorem shift : Agree m a b → Agree (m + n) (a * 2 ^ n) (b * 2 ^ n) := fun ⟨k, h⟩ =>
  ⟨k, by rw [h, Int.pow_add]; grind⟩
theorem mod (a) : Agree m a (a % 2 ^ m) := ⟨_, (Int.emod_add_mul_ediv ..).symm⟩
theorem natMod (a : Nat) : Agree m a (a % 2 ^ m : Nat) := by simpa using mod (m := m) a

theorem eq (h : Agree m a b) (ha : 0 ≤ a ∧ a < 2 ^ m) (hb : 0 ≤ b ∧ b < 2 ^ m) : a = b := by
  obtain ⟨k, h⟩ := h
  rw [← Int.emod_eq_of_lt ha.1 ha.2, h, Int.add_mul_emod_self_left, Int.emod_eq_of_lt hb.1 hb.2]

end Agree

variable {F : Terms} (w : World F)

noncomputable def World.unsigned (t : Nat) : Int := (w.val t).toWord.bits.toNat

theorem World.unsigned_eq {w : World F} {t n} {x : BitVec n} (h : w.val t = .bits x) : w.unsigned t = x.toNat := by
  rw [unsigned, h, Value.toWord_bits]

noncomputable def World.wordPoint : Point Int Int := ⟨id, w.unsigned, rfl, rfl, fun _ _ => rfl, fun _ _ => rfl⟩

def World.WordStands (key : Key) (x : Int) : Prop := Agree key.2 x (w.unsigned key.1)

noncomputable def World.numberPoint : Point Rat w.U.Real :=
  ⟨w.U.cast, fun t => (w.val t).toReal, w.U.cast_zero, w.U.cast_one, w.U.cast_add, w.U.cast_mul⟩

def World.NumberStands (key : Key) (x : w.U.Real) : Prop := x = (w.val key.1).toReal

variable {w} {terms : Terms}

theorem Terms.word?_sound (le : terms ≤ F) {t k} (h : terms.word? t = some k) : w.unsigned t = k := by
  unfold word? at h; split at h <;> cases h; exact w.unsigned_eq (scalar_sound le ‹_›)

theorem wideShape_sound {t m op args shape z} (is : w.Is t op args)
    (wide : m ≤ (w.val t).sort.width) (h : wideShape m op args = some shape)
    (gives : w.wordPoint.Gives w.WordStands shape z) : Agree m z (w.unsigned t) := by
  have value := is.value
  have finish {n} {x : BitVec n} {exact} (value : w.val t = .bits x) (h : Agree m z exact)
      (k : Agree n exact x.toNat) : Agree m z (w.unsigned t) :=
    w.unsigned_eq value ▸ h.trans (k.lower (by rwa [value] at wide))
  have part {a n y} {x : BitVec n} (ha : w.val a = .bits x) (h : w.WordStands (a, m) y) : Agree m y x.toNat :=
    w.unsigned_eq ha ▸ h
  unfold wideShape at h; split at h <;> cases h
  · obtain ⟨_, x, y, ha, hb⟩ := is.words
    obtain ⟨_, _, a, b, rfl⟩ := gives
    exact finish (x := x + y) (by simp [value, ha, hb, WordOp.meaning]) ((part ha a).add (part hb b))
      (.natMod (x.toNat + y.toNat))
  · obtain ⟨n, x, y, ha, hb⟩ := is.words
    obtain ⟨_, _, a, b, rfl⟩ := gives.sub
    refine finish (x := x - y) (by simp [value, ha, hb, WordOp.meaning]) ((part ha a).sub (part hb b))
      (.trans ⟨-1, ?_⟩ (.natMod (2 ^ n - y.toNat + x.toNat)))
    simp [Int.natCast_sub (Nat.le_of_lt y.isLt)]; omega
  · obtain ⟨_, x, y, ha, hb⟩ := is.words
    obtain ⟨_, _, a, b, rfl⟩ := gives
    exact finish (x := x * y) (by simp [value, ha, hb, WordOp.meaning]) ((part ha a).mul (part hb b))
      (.natMod (x.toNat * y.toNat))
  · obtain ⟨n, x, ha⟩ := is.word
    refine finish (x := -x) (by simp [value, ha, WordOp.meaning])
      (by simpa using (Agree.refl 0).sub (part ha gives.neg)) (.trans ⟨-1, ?_⟩ (.natMod (2 ^ n - x.toNat)))
    simp [Int.natCast_sub (Nat.le_of_lt x.isLt)]; omega
  · obtain ⟨n, x, ha⟩ := is.word
    obtain ⟨_, _, rfl, a, rfl⟩ := gives.sub
    refine finish (x := ~~~x) (by simp [value, ha, WordOp.meaning]) ((Agree.refl (-1)).sub (part ha a)) ⟨-1, ?_⟩
    have := x.isLt
    rw [BitVec.toNat_not, show (2 : Int) ^ n = (2 ^ n : Nat) by simp]; omega
  next high _ =>
    obtain ⟨n, x, ha⟩ := is.word
    exact finish (x := x.extractLsb high 0) (by simp [value, ha, WordOp.meaning]) (part ha gives) (.natMod x.toNat)
  · rw [World.unsigned, value]; exact gives

theorem Terms.wordShape_sound (le : terms ≤ F) {leaves t m shape z} (h : terms.wordShape leaves t m = some shape)
    (gives : w.wordPoint.Gives w.WordStands shape z) : Agree m z (w.unsigned t) := by
  unfold wordShape at h; split at h <;> try contradiction
  · cases h; rw [word?_sound le ‹_›, gives]; exact .refl _
  next node _ found =>
  have there := node_of_le le found
  have is := w.is there
  split at h; contradiction
  split at h
  · subst m; exact ⟨z - w.unsigned t, by omega⟩
  split at h
  next a b op args =>
    rw [op, args] at is
    obtain ⟨low, found, rfl⟩ := Option.map_eq_some_iff.1 h
    obtain ⟨_, n, x, y, ha, hb⟩ := is.concat
    obtain ⟨_, _, ⟨_, _, high, rfl, rfl⟩, low, rfl⟩ := gives
    simp only [← w.sort_of (node_of_le le found), hb, Value.sort_bits, Ty.width] at high ⊢
    have : w.unsigned t = w.unsigned a * 2 ^ n + w.unsigned b := by
      rw [w.unsigned_eq (t := t) (x := x ++ y) (by simp [is.value, ha, hb, WordOp.meaning]), w.unsigned_eq ha,
        w.unsigned_eq hb, BitVec.toNat_append, ← Nat.shiftLeft_add_eq_or_of_lt y.isLt, Nat.shiftLeft_eq]
      simp
    exact this ▸ ((Agree.shift high).lower (by omega)).add low
  next =>
    rw [← w.sort_of there] at h
    split at h <;> try contradiction
    exact wideShape_sound is ‹_› h gives

theorem Polynomial.agree_modulo (w : World F) (m) (p : Polynomial Int) :
    Agree m (w.wordPoint.value (p.modulo m)) (w.wordPoint.value p) := by
  rw [modulo, Point.value_collect]
  induction p with
  | nil => exact .refl _
  | cons first rest ih => exact ((Agree.mod first.2).symm.mul (.refl _)).add ih

theorem Terms.wordReading_sound (le : terms ≤ F) (leaves) (key p)
    (gives : w.wordPoint.Gives w.WordStands ((terms.wordReading leaves).shape key) (w.wordPoint.value p)) :
    w.WordStands key (w.wordPoint.value ((terms.wordReading leaves).reduce key p)) := by
  refine (p.agree_modulo w _).trans ?_
  simp only [wordReading] at gives
  cases h : terms.wordShape leaves key.1 key.2 <;> rw [h] at gives
  · exact (show _ = w.unsigned key.1 from gives) ▸ .refl _
  · exact wordShape_sound le h gives

theorem numberShape_sound {t op args x} (is : w.Is t op args)
    (gives : w.numberPoint.Gives w.NumberStands (numberShape t op args) x) : x = (w.val t).toReal := by
  have sums (args : List Nat) (x) (h : w.numberPoint.Gives w.NumberStands
      (args.foldr (fun a => .add (.part (a, 0))) (.constant 0)) x) : x = sum (args.map fun a => (w.val a).toReal) := by
    induction args generalizing x with
    | nil => exact h.trans w.U.cast_zero
    | cons a rest ih => obtain ⟨_, _, rfl, h, rfl⟩ := h; rw [ih _ h]; rfl
  unfold numberShape at gives; split at gives
  · rw [is.toReal_fold (by simp)]; exact sums _ _ gives
  next a =>
    have : -x = (w.val a).toReal := gives.neg
    simp [is.toReal_fold, Op.fold, difference]; grind
  · obtain ⟨_, _, rfl, h, rfl⟩ := gives.sub
    rw [is.toReal_fold (by simp), sums _ _ h]; rfl
  · rw [is.toReal_fold (by simp)]; clear is
    induction args generalizing x with
    | nil => exact gives.trans w.U.cast_one
    | cons a rest ih => obtain ⟨_, _, rfl, h, rfl⟩ := gives; rw [ih h]; rfl
  · exact gives.trans (by simp [is.value, Op.meaning])
  · exact gives

theorem Table.numberReading_sound {table : Table} (le : table.terms ≤ F) (leaves) (key p)
    (gives : w.numberPoint.Gives w.NumberStands ((table.numberReading leaves).shape key) (w.numberPoint.value p)) :
    w.NumberStands key (w.numberPoint.value ((table.numberReading leaves).reduce key p)) := by
  simp only [numberReading] at gives; split at gives
  · exact gives.trans (table.constants_sound F w le _ _ ‹_›).symm
  · split at gives; exact gives; exact numberShape_sound (w.is (Terms.node_of_le le ‹_›)) gives
  · exact gives

end Sworn
