import Checker.Axioms.Boolean

/-! # The axioms of arrays -/

namespace Sworn
variable {F : Terms} {w : World F}

abbrev Expr.select (array index : Expr) : Expr := .app .select [array, index]

private theorem select_array (i e f x) :
    Op.select.meaning .exact w.M [.array i e f, ⟨i, x⟩] = ⟨e, f x⟩ := by
  show Value.mk e ((Value.array i e f).toFunction i e ((Value.mk i x).as i)) = _
  simp

private theorem eq_pair (a b : Value w.U) : (Op.eq.meaning .exact w.M [a, b]).toBool ↔ a = b := by
  simp [Op.meaning]

/-- The values around a `store`. -/
private theorem store_cases {t a k v} (is : w.Is t .store [a, k, v]) :
    ∃ i e f x y g, w.val a = .array i e f ∧ w.val k = ⟨i, x⟩ ∧ w.val v = ⟨e, y⟩ ∧
      w.val t = .array i e g ∧ g x = y ∧ ∀ other, other ≠ x → g other = f other := by
  have ⟨value, accepts⟩ := is
  simp [Op.accepts] at accepts
  obtain ⟨i, e, f, ha⟩ := Value.exists_array accepts.1
  obtain ⟨x, hk⟩ : ∃ x, w.val k = ⟨i, x⟩ := Value.exists_mk (by rw [accepts.2.1, ha]; rfl)
  obtain ⟨y, hv⟩ : ∃ y, w.val v = ⟨e, y⟩ := Value.exists_mk (by rw [accepts.2.2, ha]; rfl)
  refine ⟨i, e, f, x, y, fun j => if Oracle.exact.equal ⟨i, j⟩ ⟨i, x⟩ then (Value.mk e y).as e
    else (Value.array i e f).toFunction i e j, ha, hk, hv, ?_, by simp, fun _ h => by simp [h]⟩
  simp only [value, List.map, ha, hk, hv]; rfl

namespace Clauses

def readWritten (t : Nat) : Op → List Nat → Option (List Expr)
  | .store, [_, k, v] => some [.eq (.select t k) v]
  | _, _ => none

theorem readWritten_sound {t op args} (is : w.Is t op args) : w.Accepts (readWritten t op args) := by
  unfold readWritten; split <;> try trivial
  obtain ⟨i, e, f, x, y, g, -, hk, hv, ht, written, -⟩ := store_cases is
  simp [eq_pair, hk, hv, ht, select_array, written]

/-- `t` reads index `j` of an array that is this operator on these arguments. -/
def readOther (t j : Nat) : Op → List Nat → Option (List Expr)
  | .store, [a, k, _] => some [.eq k j, .eq t (.select a j)]
  | _, _ => none

theorem readOther_sound {t array j op args} (outer : w.Is t .select [array, j])
    (is : w.Is array op args) : w.Accepts (readOther t j op args) := by
  unfold readOther; split <;> try trivial
  obtain ⟨i, e, f, x, y, g, ha, hk, -, ht, -, kept⟩ := store_cases is
  obtain ⟨z, hj⟩ : ∃ z, w.val j = ⟨i, z⟩ :=
    Value.exists_mk (by simpa [Op.accepts, ht, Ty.isArray, Ty.index] using outer.accepts)
  simp [eq_pair, outer.value, ha, hk, hj, ht, select_array]; grind

def readConstant (t : Nat) : Op → List Nat → Option (List Expr)
  | .const .., [v] => some [.eq t v]
  | _, _ => none

theorem readConstant_sound {t array j op args} (outer : w.Is t .select [array, j])
    (is : w.Is array op args) : w.Accepts (readConstant t op args) := by
  unfold readConstant; split <;> try trivial
  next i e v =>
  have ht : w.val array = .array i e fun _ => (w.val v).as e := is.value
  obtain ⟨z, hj⟩ : ∃ z, w.val j = ⟨i, z⟩ :=
    Value.exists_mk (by simpa [Op.accepts, ht, Ty.isArray, Ty.index] using outer.accepts)
  simp [eq_pair, outer.value, hj, ht, select_array]
  exact Value.mk_as (by simpa [Op.accepts] using is.accepts)

/-- `sort` is that of the first argument. -/
def extensionality (t : Nat) (sort : Ty) : Op → List Nat → Option (List Expr)
  | .eq, [a, b] =>
    let d := Expr.app .diff [a, b]
    if sort.isArray then some [t, .not (.eq (.select a d) (.select b d))] else none
  | _, _ => none

theorem extensionality_sound {t op args} (is : w.Is t op args) :
    w.Accepts (extensionality t (w.val (args.headD 0)).sort op args) := by
  unfold extensionality; split <;> try trivial
  next a b =>
  refine w.accepts_ite (fun isArray => ?_) fun _ => trivial
  obtain ⟨i, e, f, ha⟩ := Value.exists_array (v := w.val a) isArray
  obtain ⟨g, hb⟩ : ∃ g, w.val b = .array i e g :=
    Value.exists_mk (sort := .array i e) (by simpa [Op.accepts, ha] using is.accepts)
  have diff : Op.diff.meaning .exact w.M [.array i e f, .array i e g] = ⟨i, Oracle.exact.diff i e f g⟩ := by
    show Value.mk i (Oracle.exact.diff i e ((Value.array i e f).toFunction i e)
      ((Value.array i e g).toFunction i e)) = _
    simp
  have negated (v : Value w.U) : (Op.not.meaning .exact w.M [v]).toBool ↔ ¬v.toBool := by
    simp [Op.meaning]
  simp only [World.accepts_some, List.mem_cons, exists_eq_or_imp, World.eval_app, World.eval_term,
    List.map, is.value, negated, eq_pair, ha, hb, diff, select_array]
  by_cases differ : ∃ x, f x ≠ g x
  · simpa [Oracle.exact, differ] using Or.inr differ.choose_spec
  · exact .inl (congrArg _ (funext (by simpa using differ)))

end Clauses
end Sworn
