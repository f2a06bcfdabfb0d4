import Checker.Axioms.Boolean

/-! # The axioms of arithmetic -/

namespace Sworn
open Lean.Grind
variable {F : Terms} {w : World F}

namespace Expr
abbrev int (n : Int) : Expr := app (.integer n) []
abbrev real (q : Rat) : Expr := app (.rational q) []
def zero (sort : Ty) : Expr := if sort = .int then int 0 else real 0
abbrev ite (p a b : Expr) : Expr := app .ite [p, a, b]
end Expr

@[simp] theorem World.meaning_rational (q) :
    (Op.rational q).meaning .exact w.M [] = .real (w.U.cast q) := by
  simp [Op.meaning, Universe.cast_eq]

@[simp] theorem World.eval_zero (sort) : (w.eval (.zero sort)).toReal = 0 := by
  unfold Expr.zero; split
  · simp [Op.meaning]
  · simp

namespace Clauses

/-- `sort` is that of the first argument. -/
def trichotomy (t : Nat) (sort : Ty) : Op → List Nat → Option (List Expr)
  | .eq, [a, b] => if sort.isNumeric then some [t, .app .lt [a, b], .app .gt [a, b]] else none
  | _, _ => none

theorem trichotomy_sound {t op args} (is : w.Is t op args) :
    w.Accepts (trichotomy t (w.val (args.headD 0)).sort op args) := by
  unfold trichotomy; split <;> try trivial
  next a b =>
  refine w.accepts_ite (fun numeric => ?_) fun _ => trivial
  have := Value.eq_of_toReal (a := w.val a) (b := w.val b) numeric
    (by simpa [Op.accepts] using is.accepts)
  simp [is.value, Op.meaning]; grind

/-- A fact about `mod` that needs a divisor other than zero. -/
def ifNonzero (constants : Constants) (divisor : Nat) (fact : Expr) : Option (List Expr) :=
  match constants.get divisor with
  | some value => if value = 0 then none else some [fact]
  | none => some [.eq divisor (.int 0), fact]

theorem ifNonzero_sound {constants : Constants} (sound : constants.Sound w) {t a b fact}
    (is : w.Is t .mod [a, b])
    (h : ∀ x y, y ≠ 0 → w.val a = .int x → w.val b = .int y → w.val t = .int (x % y) →
      (w.eval fact).toBool) : w.Accepts (ifNonzero constants b fact) := by
  have ⟨value, accepts⟩ := is
  simp [Op.accepts] at accepts
  obtain ⟨x, ha⟩ := Value.exists_int accepts.1
  obtain ⟨y, hb⟩ := Value.exists_int accepts.2
  have holds (nonzero : y ≠ 0) := h x y nonzero ha hb (by simp [Op.meaning, Model.mod, *])
  unfold ifNonzero; split
  next q known =>
    refine w.accepts_ite (fun _ => trivial) fun nonzero => ⟨_, .head _, holds fun zero => nonzero ?_⟩
    exact w.U.cast_inj.1 (by simp [← sound b q known, hb, zero])
  next => simp [Op.meaning, hb]; grind

def definition (constants : Constants) (t : Nat) (sort : Ty) : Op → List Nat → Option (List Expr)
  | .abs, [a] => some [.eq t (.ite (.app .ge [a, .zero sort]) a (.app .sub [a]))]
  | .rem, [a, b] =>
    let mod := Expr.app .mod [a, b]
    some [.eq t (.ite (.app .ge [b, .int 0]) mod (.app .sub [mod]))]
  | .mod, [a, b] => ifNonzero constants b (.eq t (.app .sub [a, .app .mul [b, .app .div [a, b]]]))
  | .isInt, [a] => some [.eq t (.eq (.app .toReal [.app .toInt [a]]) a)]
  | .divisible k, [a] => some [.eq t (.eq (.app .mod [a, .int k]) (.int 0))]
  | .divide, [a, b] =>
    if (constants.get b).isNone then some [.eq b (.real 0), .eq (.app .mul [b, t]) a] else none
  | .opaque, [a] => some [.eq t a]
  | _, _ => none

theorem definition_sound {constants : Constants} (sound : constants.Sound w) {t op args}
    (is : w.Is t op args) (sort) : w.Accepts (definition constants t sort op args) := by
  have ⟨value, accepts⟩ := is
  unfold definition; split <;> try trivial
  all_goals simp [Op.accepts] at accepts
  · simp [value, Op.meaning]
  · obtain ⟨y, hb⟩ := Value.exists_int accepts.2
    have : (0 : w.U.Real) ≤ y ↔ 0 ≤ y := by rw [← Universe.intCast_zero, Universe.intCast_le]
    simp [value, Op.meaning, hb, this, difference, apply_ite Value.int]
  · refine ifNonzero_sound sound is fun x y nonzero ha hb ht => ?_
    simp [Op.meaning, ha, hb, ht, nonzero, difference, Int.emod_def]
  · obtain ⟨x, ha⟩ := Value.exists_real accepts
    simp [value, Op.meaning, ha, Oracle.exact]
  · simp [value, Op.meaning, Model.mod, Nat.ne_of_gt accepts.1, Oracle.exact]
  · refine w.accepts_ite (fun _ => ?_) fun _ => trivial
    obtain ⟨x, ha⟩ := Value.exists_real accepts.1
    obtain ⟨y, hb⟩ := Value.exists_real accepts.2
    simp only [World.accepts_some, List.mem_cons, exists_eq_or_imp, World.eval_app, List.map,
      World.meaning_rational]
    simp [value, Op.meaning, ha, hb]; grind
  · simp [value, Op.meaning]

def lower (constants : Constants) (t : Nat) : Op → List Nat → Option (List Expr)
  | .mod, [_, b] => ifNonzero constants b (.app .ge [t, .int 0])
  | .toInt, [a] => some [.app .gt [.app .add [.app .toReal [t], .real 1], a]]
  | _, _ => none

theorem lower_sound {constants : Constants} (sound : constants.Sound w) {t op args}
    (is : w.Is t op args) : w.Accepts (lower constants t op args) := by
  unfold lower; split <;> try trivial
  · refine ifNonzero_sound sound is fun x y nonzero _ _ ht => ?_
    simpa [Op.meaning, ht] using (w.U.intCast_le).2 (Int.emod_nonneg x nonzero)
  next a =>
    have : _ < ((_ : Int) : w.U.Real) + 1 := w.U.lt_floor (w.val a).toReal
    simp only [World.accepts_some, List.mem_cons, exists_eq_or_imp, World.eval_app, List.map,
      World.meaning_rational]
    simp [is.value, Op.meaning]; grind

def upper (constants : Constants) (t : Nat) : Op → List Nat → Option (List Expr)
  | .mod, [_, b] => ifNonzero constants b (.app .lt [t, .app .abs [b]])
  | .toInt, [a] => some [.app .le [.app .toReal [t], a]]
  | _, _ => none

theorem upper_sound {constants : Constants} (sound : constants.Sound w) {t op args}
    (is : w.Is t op args) : w.Accepts (upper constants t op args) := by
  unfold upper; split <;> try trivial
  · refine ifNonzero_sound sound is fun x y nonzero _ hb ht => ?_
    have sign : (0 : w.U.Real) ≤ y ↔ 0 ≤ y := by rw [← Universe.intCast_zero, Universe.intCast_le]
    have := Int.emod_lt x nonzero
    by_cases h : 0 ≤ y <;>
      simp [Op.meaning, ht, hb, sign, h, difference, -Universe.intCast_neg] <;> omega
  · simpa [is.value, Op.meaning] using w.U.floor_le _

def sign (t : Nat) (sort : Ty) (u v : Bool) : Op → List Nat → Option (List Expr)
  | .mul, [a, b] =>
    let has (t : Nat) (isPositive : Bool) := Expr.app (if isPositive then .gt else .lt) [t, .zero sort]
    some [.not (has a u), .not (has b v), has t (u == v)]
  | _, _ => none

theorem sign_sound {t op args} (is : w.Is t op args) (sort u v) :
    w.Accepts (sign t sort u v op args) := by
  unfold sign; split <;> try trivial
  next a b =>
  have value : (w.val t).toReal = (w.val a).toReal * (w.val b).toReal := by
    simp [is.toReal_fold, Op.fold, Semiring.mul_one]
  have pp := @OrderedRing.mul_pos w.U.Real _ _ _ _ _ (w.val a).toReal (w.val b).toReal
  have nn := OrderedRing.mul_pos_of_neg_of_neg (a := (w.val a).toReal) (b := (w.val b).toReal)
  have pn := OrderedRing.mul_neg_of_pos_of_neg (a := (w.val a).toReal) (b := (w.val b).toReal)
  have np := OrderedRing.mul_neg_of_neg_of_pos (a := (w.val a).toReal) (b := (w.val b).toReal)
  rw [← value] at pp nn pn np; clear value
  cases u <;> cases v <;> simp [Op.meaning] <;> grind

end Clauses
end Sworn
