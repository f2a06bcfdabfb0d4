import Statement.Reader
import Checker.Values
import Test.Rationals

/-!
# The statement is not empty

Each theorem takes a script from its bytes to a model, in the kernel. So by `check_unsat`, no
certificate makes the checker print `verified unsat` for these.
-/

namespace Sworn

/-- The script is read whole, has a query, and each of its queries has a model. -/
def HasModels (text : String) : Prop :=
  ∃ script, read text.toUTF8 = .ok script ∧ script.fault = none ∧ script.queries ≠ [] ∧
    ∀ query ∈ script.queries, script.terms.Satisfiable query.formulas

/-- The kernel can run this, except on two arrays. -/
noncomputable def decideEqual : (sort : Ty) → DecidableEq (rationals.Set sort)
  | .bool => inferInstanceAs (DecidableEq Bool)
  | .int => inferInstanceAs (DecidableEq Int)
  | .real => inferInstanceAs (DecidableEq Rat)
  | .bits width => inferInstanceAs (DecidableEq (BitVec width))
  | .declared _ | .apply .. => inferInstanceAs (DecidableEq Nat)
  | .array .. => fun _ _ => Classical.propDecidable _

noncomputable def running : Oracle rationals where
  equal a b := b.sort = a.sort && (decideEqual a.sort a.member (b.as a.sort)).decide
  diff := Oracle.exact.diff

theorem running_exact : running = .exact := by
  refine congrArg (Oracle.mk · _) (funext fun ⟨s, x⟩ => funext fun ⟨t, y⟩ => Bool.eq_iff_iff.2 ?_)
  by_cases same : t = s
  · subst same; simp
  · simp [same, Ne.symm same]

/-- The model whose symbols are `symbols`, by position. -/
def modelOf (symbols : Nat → List (Value rationals) → Value rationals) : Model rationals :=
  { Model.blank with symbol := fun position range args => (symbols position args).as range }

theorem hasModels {text : String} (symbols)
    (holds : (read text.toUTF8).toOption.any fun script =>
      script.fault.isNone && !script.queries.isEmpty && script.queries.all fun query =>
        query.formulas.all fun t => (script.terms.value running (modelOf symbols) t).toBool) :
    HasModels text := by
  cases found : read text.toUTF8 <;> rw [found] at holds
  · contradiction
  simp [Except.toOption, running_exact] at holds
  exact ⟨_, found, holds.1.1, holds.1.2, fun query member => ⟨_, _, holds.2 query member⟩⟩

example : HasModels "p cnf 2 2 1 2 0 -1 0" :=
  hasModels (fun position _ => .bool (position == 2)) (by decide +kernel)

example : HasModels "(declare-const p Bool)(push)(assert false)(pop)(check-sat-assuming((not p)))" :=
  hasModels (fun _ _ => .bool false) (by decide +kernel)

example : HasModels "(declare-const x Real)(assert(< 0(* 2 x)(mod 7 5)))(check-sat)" :=
  hasModels (fun _ _ => .real (1 / 2 : Rat)) (by decide +kernel)

example : HasModels "(declare-sort U)(declare-const a U)(declare-fun f(U)U)(assert(distinct(f a)a))(check-sat)" :=
  hasModels (fun position _ => ⟨.declared 0, position⟩) (by decide +kernel)

example : HasModels "(declare-const a(Array Int Int))(assert(=(select(store a 1 5)2)2))(check-sat)" :=
  hasModels (fun _ _ => .array .int .int id) (by decide +kernel)

example : HasModels "(declare-const x(_ BitVec 4))(assert(=(bvmul x #x3)#x1))(check-sat)" :=
  hasModels (fun _ _ => .bits 11#4) (by decide +kernel)

end Sworn
