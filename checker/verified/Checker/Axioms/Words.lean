import Checker.Axioms.Arithmetic
import Checker.Words

/-! # The axioms of bit-vectors -/

namespace Sworn
variable {F : Terms} {w : World F}

abbrev Expr.word (op : WordOp) (args : List Expr) : Expr := .app (.word op) args

def Scalar.toExpr : Scalar → Expr
  | .bool b => .app (if b then .true else .false) []
  | .int n => .int n
  | .bits (width := width) x => .word (.const width x.toNat) []

def Scalar.toWord : Scalar → Word
  | .bits x => ⟨_, x⟩
  | _ => ⟨0, 0⟩

def Scalar.toInt : Scalar → Int
  | .int n => n
  | _ => 0

def Scalar.equals : Scalar → Scalar → Option Bool
  | .int a, .int b => a == b
  | .bits (width := u) a, .bits (width := v) b => if u = v then some (a.toNat == b.toNat) else none
  | _, _ => none

/-- The value of a word constant or an `Int` number. -/
def Terms.scalar (terms : Terms) (t : Nat) : Option Scalar :=
  match terms.nodes[t]? with
  | some ⟨.word (.const width value), _, _⟩ => some (.bits (BitVec.ofNat width value))
  | some ⟨.integer n, _, _⟩ => some (.int n)
  | _ => none

theorem Terms.scalar_sound {terms : Terms} (le : terms ≤ F) {t x} (h : terms.scalar t = some x) :
    w.val t = .ofScalar x := by
  unfold scalar at h; split at h <;> cases h <;> exact (w.is (node_of_le le ‹_›)).value

namespace Clauses
attribute [local simp] meaning_eq meaning_not meaning_ite meaning_integer WordOp.meaning

def valueOf (terms : Terms) : Op → List Nat → Option Scalar
  | .eq, [a, b] => do .bool <$> (← terms.scalar a).equals (← terms.scalar b)
  | .word op, [a] => (terms.scalar a).map fun x => op.meaning x.toWord ⟨0, 0⟩ x.toInt
  | .word op, [a, b] => do
    let x ← terms.scalar a
    op.meaning x.toWord (← terms.scalar b).toWord x.toInt
  | _, _ => none

def evaluate (terms : Terms) (t : Nat) (op : Op) (args : List Nat) : Option (List Expr) :=
  (valueOf terms op args).map fun
    | .bool value => [.is t value]
    | value => [.eq t value.toExpr]

theorem evaluate_sound {terms : Terms} (le : terms ≤ F) {t op args} (is : w.Is t op args) :
    w.Accepts (evaluate terms t op args) := by
  have toWord (x : Scalar) : (Value.ofScalar x : Value w.U).toWord = x.toWord := by
    cases x <;> first | rfl | exact Value.toWord_bits _
  have toInt (x : Scalar) : (Value.ofScalar x : Value w.U).toInt = x.toInt := by cases x <;> rfl
  have known {result} (h : valueOf terms op args = some result) : w.val t = .ofScalar result := by
    rw [is.value]
    unfold valueOf at h; split at h <;> simp [Option.bind_eq_some_iff, -WordOp.meaning] at h
    · obtain ⟨x, ha, y, hb, h⟩ := h
      obtain ⟨b, equal, rfl⟩ : ∃ b, x.equals y = some b ∧ .bool b = result := by simpa using h
      simp only [List.map, Terms.scalar_sound le ha, Terms.scalar_sound le hb, meaning_eq]
      clear h ha hb toWord toInt
      cases x <;> cases y <;> simp [Scalar.equals] at equal
      · simp [Oracle.exact, ← equal]; grind
      · obtain ⟨rfl, rfl⟩ := equal; simp [Oracle.exact, BitVec.toNat_eq]; grind
    · obtain ⟨x, ha, rfl⟩ := h
      rw [← toWord, ← toInt, ← Terms.scalar_sound le ha]; rfl
    · obtain ⟨x, ha, y, hb, rfl⟩ := h
      rw [← toWord, ← toWord, ← toInt, ← Terms.scalar_sound le ha, ← Terms.scalar_sound le hb]; rfl
  unfold evaluate
  cases found : valueOf terms op args; trivial
  next x => cases x <;> simp [known found, Scalar.toExpr]

/-- `width` is that of the first argument. -/
def wordDefinition (t width : Nat) : WordOp → List Nat → Option (List Expr)
  | .urem, [a, b] => some [.eq a (.word .add [.word .mul [.word .udiv [a, b], b], t])]
  | .toInt, [a] =>
    let summand i := Expr.ite (.word (.bit i) [a]) (.int (2 ^ i)) (.int 0)
    if width = 0 then none else some [.eq t (.app .add ((List.range width).map summand))]
  | .ofInt width, [a] => some [.eq (.word .toInt [t]) (.app .mod [a, .int (2 ^ width)])]
  | _, _ => none

theorem sum_bits {width} (x : BitVec width) (count : Nat) :
    sum ((List.range count).map fun i => if x.getLsbD i then (2 : Int) ^ i else 0) =
      (x.toNat % 2 ^ count : Nat) := by
  have append (a b : List Int) : sum (a ++ b) = sum a + sum b := by induction a <;> simp [*]; omega
  induction count with
  | zero => simp [Nat.mod_one]
  | succ n ih =>
    rw [List.range_succ, List.map_append, append, ih, Nat.mod_pow_succ, ← Nat.toNat_testBit]
    cases h : x.toNat.testBit n <;> simp [BitVec.getLsbD, h]

theorem wordDefinition_sound {t op args} (is : w.Is t (.word op) args) :
    w.Accepts (wordDefinition t (w.val (args.headD 0)).sort.width op args) := by
  have ⟨value, accepts⟩ := is
  unfold wordDefinition; split <;> try trivial
  · obtain ⟨width, x, y, ha, hb⟩ := is.words
    by_cases zero : y = 0#width <;> simp [value, ha, hb, zero]
    apply BitVec.eq_of_toNat_eq
    simp [Nat.div_add_mod']
  next a =>
    obtain ⟨width, isWord⟩ : ∃ width, (w.val a).sort = .bits width :=
      ⟨_, by simpa [Op.accepts, WordOp.accepts] using accepts⟩
    obtain ⟨x, ha⟩ := Value.exists_bits isWord
    have bits := sum_bits x width
    rw [Nat.mod_eq_of_lt x.isLt] at bits
    have ints (ns : List Int) (h : ns ≠ []) : Op.add.meaning .exact w.M (ns.map .int) = .int (sum ns) := by
      cases ns; contradiction; simp [Op.meaning, Function.comp_def]
    simp only [List.headD, isWord, Ty.width]
    refine w.accepts_ite (fun _ => trivial) fun wide => ⟨_, .head _, ?_⟩
    have summands : (List.range width).map (w.eval ∘ fun i => .ite (.word (.bit i) [a]) (.int (2 ^ i)) (.int 0)) =
        ((List.range width).map fun i => if x.getLsbD i then (2 : Int) ^ i else 0).map .int := by
      simp [ha, apply_ite Value.int]
    rw [World.eval_app, List.map, List.map, World.eval_app, List.map_map, summands, ints _ (by simpa), bits]
    simp [value, ha]
  next width a =>
    simp [Op.accepts, WordOp.accepts] at accepts
    obtain ⟨n, ha⟩ := Value.exists_int accepts.1
    have nonzero : (2 : Int) ^ width ≠ 0 := Int.pow_ne_zero (by decide)
    simp [value, ha]
    simp [Op.meaning, Model.mod, nonzero, Int.max_eq_left (Int.emod_nonneg n nonzero)]

/-- A division that ends after at most one subtraction. -/
def wordLower (t width : Nat) (op : WordOp) (args : List Nat) : Option (List Expr) :=
  let rest (a b : Nat) := Expr.ite (.word .ult [a, b]) a (.word .sub [a, b])
  let const (value : Nat) := Expr.word (.const width value) []
  match op, args with
  | .urem, [a, b] => some [.not (.word .ult [rest a b, b]), .eq t (rest a b)]
  | .udiv, [a, b] =>
    some [.not (.word .ult [rest a b, b]), .eq t (.ite (.word .ult [a, b]) (const 0) (const 1))]
  | _, _ => none

theorem divide_below {width} {x y : BitVec width} (less : x.toNat < y.toNat) :
    y ≠ 0#width ∧ x % y = x ∧ x / y = 0#width :=
  ⟨by rintro rfl; simp at less, BitVec.eq_of_toNat_eq (Nat.mod_eq_of_lt less),
    BitVec.eq_of_toNat_eq (by simpa using Nat.div_eq_of_lt less)⟩

theorem divide_once {width} {x y : BitVec width} (large : ¬x.toNat < y.toNat)
    (fits : (x - y).toNat < y.toNat) : y ≠ 0#width ∧ x % y = x - y ∧ x / y = 1#width := by
  have le := Nat.le_of_not_lt large
  have exact : (x - y).toNat = x.toNat - y.toNat := BitVec.toNat_sub_of_le le
  have bound := y.isLt
  rw [exact] at fits
  refine ⟨by rintro rfl; simp at fits, BitVec.eq_of_toNat_eq ?_, BitVec.eq_of_toNat_eq ?_⟩
  · rw [exact, BitVec.toNat_umod, Nat.mod_eq_sub_mod le, Nat.mod_eq_of_lt fits]
  · rw [BitVec.toNat_udiv, BitVec.toNat_ofNat, Nat.mod_eq_of_lt (by omega)]
    exact Nat.div_eq_of_lt_le (by omega) (by omega)

theorem wordLower_sound {t op args} (is : w.Is t (.word op) args) :
    w.Accepts (wordLower t (w.val (args.headD 0)).sort.width op args) := by
  simp only [wordLower]; split <;> try trivial
  all_goals
    obtain ⟨width, x, y, ha, hb⟩ := is.words
    try simp only [List.headD, ha, Value.sort_bits, Ty.width]
    by_cases less : x.toNat < y.toNat
    · simp [is.value, ha, hb, less, divide_below less]
    by_cases fits : (x - y).toNat < y.toNat
    · simp [is.value, ha, hb, less, divide_once less fits, -BitVec.toNat_sub]
    · simp [ha, hb, less, fits, -BitVec.toNat_sub]

def wordUpper (t width : Nat) : WordOp → List Nat → Option (List Expr)
  | .urem, [_, b] => some [.eq b (.word (.const width 0) []), .word .ult [t, b]]
  | .udiv, [a, b] => some [.eq b (.word (.const width 0) []), .not (.word .ult [a, t])]
  | _, _ => none

theorem wordUpper_sound {t op args} (is : w.Is t (.word op) args) :
    w.Accepts (wordUpper t (w.val (args.headD 0)).sort.width op args) := by
  unfold wordUpper; split <;> try trivial
  all_goals
    obtain ⟨width, x, y, ha, hb⟩ := is.words
    simp only [List.headD, ha, Value.sort_bits, Ty.width]
    by_cases zero : y = 0#width <;> simp [is.value, ha, hb, zero, Nat.div_le_self]
  exact Nat.mod_lt _ (Nat.pos_of_ne_zero fun h => zero (BitVec.eq_of_toNat_eq h))

end Clauses
end Sworn
