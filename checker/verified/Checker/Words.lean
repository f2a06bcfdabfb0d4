import Checker.World

/-!
# Reading off the meaning of operators on words

Unfolding `Op.meaning` would put the arguments in the places of widths, where `simp` cannot reach.
-/

namespace Sworn

section
variable {U : Universe} (M : Model U) (op : WordOp) {u v : Nat} (x : BitVec u) (y : BitVec v)

@[simp] theorem meaning_word (args : List (Value U)) {width value} :
    (Op.word (.const width value)).meaning .exact M args = .bits (.ofNat width value) := rfl

@[simp] theorem meaning_ofInt (width n) :
    (Op.word (.ofInt width)).meaning .exact M [.int n] = .bits (.ofInt width n) := rfl

@[simp] theorem meaning_unary :
    (Op.word op).meaning .exact M [.bits x] = .ofScalar (op.meaning ⟨u, x⟩ ⟨0, 0⟩ 0) :=
  congrArg (fun a => Value.ofScalar (op.meaning a ⟨0, 0⟩ 0)) (Value.toWord_bits (U := U) x)

@[simp] theorem meaning_binary :
    (Op.word op).meaning .exact M [.bits x, .bits y] = .ofScalar (op.meaning ⟨u, x⟩ ⟨v, y⟩ 0) := by
  rw [← Value.toWord_bits (U := U) x, ← Value.toWord_bits (U := U) y]; rfl

theorem meaning_eq (a b : Value U) : Op.eq.meaning .exact M [a, b] = .bool (Oracle.exact.equal a b) := by
  simp [Op.meaning]
theorem meaning_not (a : Value U) : Op.not.meaning .exact M [a] = .bool !a.toBool := rfl
theorem meaning_ite (p a b : Value U) : Op.ite.meaning .exact M [p, a, b] = if p.toBool then a else b :=
  rfl
theorem meaning_integer (n) : (Op.integer n).meaning .exact M [] = .int n := rfl

end

variable {F : Terms} {w : World F}

@[simp] theorem Value.ofScalar_bool {U} (b) : (ofScalar (.bool b) : Value U) = bool b := rfl
@[simp] theorem Value.ofScalar_int {U} (n) : (ofScalar (.int n) : Value U) = int n := rfl
@[simp] theorem Value.ofScalar_bits {U v} (x : BitVec v) : (ofScalar (.bits x) : Value U) = bits x := rfl

/-- The arguments of an operator on two words of one width. -/
theorem World.Is.words {t op a b} (is : w.Is t (.word op) [a, b]) (same : op ≠ .concat := by decide) :
    ∃ (width : Nat) (x y : BitVec width), w.val a = .bits x ∧ w.val b = .bits y := by
  have accepts := is.accepts
  have : (w.val a).sort = .bits (w.val a).sort.width ∧ (w.val b).sort = .bits (w.val a).sort.width := by
    cases op <;> first | contradiction | (simp [Op.accepts, WordOp.accepts] at accepts <;> exact accepts)
  generalize (w.val a).sort.width = width at this
  obtain ⟨x, hx⟩ := Value.exists_bits this.1
  obtain ⟨y, hy⟩ := Value.exists_bits this.2
  exact ⟨_, x, y, hx, hy⟩

theorem World.Is.concat {t a b} (is : w.Is t (.word .concat) [a, b]) :
    ∃ (u v : Nat) (x : BitVec u) (y : BitVec v), w.val a = .bits x ∧ w.val b = .bits y := by
  have accepts := is.accepts
  simp [Op.accepts, WordOp.accepts] at accepts
  obtain ⟨x, hx⟩ := Value.exists_bits accepts.1.1
  obtain ⟨y, hy⟩ := Value.exists_bits accepts.1.2
  exact ⟨_, _, x, y, hx, hy⟩

theorem World.Is.word {t op a} (is : w.Is t (.word op) [a]) (other : ∀ width, op ≠ .ofInt width := by nofun) :
    ∃ (width : Nat) (x : BitVec width), w.val a = .bits x := by
  have accepts := is.accepts
  refine ⟨(w.val a).sort.width, Value.exists_bits ?_⟩
  cases op <;> simp [Op.accepts, WordOp.accepts] at accepts <;>
    first | exact accepts | exact accepts.1 | exact accepts.1.1 | exact (other _ rfl).elim

end Sworn
