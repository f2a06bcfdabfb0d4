import Checker.Axioms.Arrays
import Checker.Axioms.Words

/-! # The `axiom` record: the checker builds a clause that holds by an operator's meaning -/

namespace Sworn

inductive Axiom where
  | truth
  | part (i : Nat)
  | whole
  | distinctPair (i j : Nat)
  | parity (u v : Bool)
  | iteValue (c v : Bool)
  | iteBranch (c : Bool)
  | trichotomy | definition | lower | upper
  | readWritten | readOther | readConstant | extensionality
  | evaluate
  | sign (u v : Bool)

/-- The clause about `t`, whose node is `node` and whose first argument's is `first`. -/
def Axiom.formulas (table : Table) (t : Nat) (node first : Node) (rule : Axiom) : Option (List Expr) :=
  let ⟨op, args, sort⟩ := node
  match rule, op with
  | truth, _ => if op = .true then some [t] else none
  | part i, _ => Clauses.part t op args i
  | whole, _ => Clauses.whole t op args.toList
  | distinctPair i j, _ => Clauses.distinctPair t op args i j
  | parity u v, _ => Clauses.parity t first.sort u v op args.toList
  | iteValue c v, _ => Clauses.iteValue t sort c v op args.toList
  | iteBranch c, _ => Clauses.iteBranch t c op args.toList
  | trichotomy, _ => Clauses.trichotomy t first.sort op args.toList
  | definition, .word op => Clauses.wordDefinition t first.sort.width op args.toList
  | definition, _ => Clauses.definition table.constants t sort op args.toList
  | lower, .word op => Clauses.wordLower t first.sort.width op args.toList
  | lower, _ => Clauses.lower table.constants t op args.toList
  | upper, .word op => Clauses.wordUpper t first.sort.width op args.toList
  | upper, _ => Clauses.upper table.constants t op args.toList
  | readWritten, _ => Clauses.readWritten t op args.toList
  | readOther, .select => Clauses.readOther t args[1]! first.op first.args.toList
  | readConstant, .select => Clauses.readConstant t first.op first.args.toList
  | readOther, _ | readConstant, _ => none
  | extensionality, _ => Clauses.extensionality t first.sort op args.toList
  | evaluate, _ => Clauses.evaluate table.terms t op args.toList
  | sign u v, _ => Clauses.sign t sort u v op args.toList

def Axiom.clause (rule : Axiom) (t : Nat) : Build (Array Nat) := do
  let node ← Build.node t
  let first ← Build.node (node.args.getD 0 0)
  let formulas ← Build.look (rule.formulas · t node first)
  Expr.clause #[] (← Build.need "the axiom does not apply to the term" formulas)

variable {F : Terms}

theorem Axiom.formulas_sound (w : World F) {table : Table} (le : table.terms ≤ F) {t node first}
    (found : F.node t = node) (there : F.node (node.args.getD 0 0) = first) (rule : Axiom) :
    w.Accepts (rule.formulas table t node first) := by
  have is := w.is found
  have constants := table.constants_sound F w le
  obtain ⟨op, ⟨args⟩, sort⟩ := node
  rw [show (Array.mk args).getD 0 0 = args.headD 0 by cases args <;> rfl] at there
  have inner := w.is there
  have binary (h : w.Is t .select args) : ∃ a j, args = [a, j] := by
    have := h.accepts
    rcases args with _ | ⟨_, _ | ⟨_, _ | _⟩⟩ <;> simp [Op.accepts] at this ⊢
  simp only [formulas, ← w.sort_of there]
  split <;> try trivial
  · exact w.accepts_ite (fun h => by subst h; simp [is.value, Op.meaning]) fun _ => trivial
  · exact Clauses.part_sound is _
  · exact Clauses.whole_sound is
  · exact Clauses.distinctPair_sound is ..
  · exact Clauses.parity_sound is ..
  · exact Clauses.iteValue_sound is ..
  · exact Clauses.iteBranch_sound is _
  · exact Clauses.trichotomy_sound is
  · exact Clauses.wordDefinition_sound is
  · exact Clauses.definition_sound constants is _
  · exact Clauses.wordLower_sound is
  · exact Clauses.lower_sound constants is
  · exact Clauses.wordUpper_sound is
  · exact Clauses.upper_sound constants is
  · exact Clauses.readWritten_sound is
  · obtain ⟨a, j, rfl⟩ := binary is; exact Clauses.readOther_sound is inner
  · obtain ⟨a, j, rfl⟩ := binary is; exact Clauses.readConstant_sound is inner
  · exact Clauses.extensionality_sound is
  · exact Clauses.evaluate_sound le is
  · exact Clauses.sign_sound is ..

theorem Axiom.clause_sound (w : World F) (rule : Axiom) (t) : Yields F (rule.clause t) w.Satisfies :=
  Yields.node.bind fun _ found => Yields.node.bind fun _ there =>
    (Yields.look (P := w.Accepts) fun _ le => formulas_sound w le found there rule).bind fun _ accepts =>
      Yields.need.bind fun _ h => Expr.clause_sound w _ _ (.inr (by subst h; simpa using accepts))

end Sworn
