import Statement.Terms

/-!
# Scripts and their queries

What is left of a problem once it is read, and which assertions are in scope at each query.
-/

namespace Sworn

inductive Command where
  | declareSort (arity : Nat)
  | declare (symbol : Op)
  | assert (formula : Nat) (tracked : Bool)
  | push (count : Nat)
  | pop (count : Nat)
  /-- `reset` or `reset-assertions`. -/
  | reset
  | query (assumptions : Array Nat)
  | other

structure Script where
  terms : Terms := {}
  /-- A command's *position* is its index here. -/
  commands : Array Command := #[]
  /-- For DIMACS alone, the count of variables in its header. -/
  variables : Option Nat := none
  /-- Why the script is not the whole file. The commands are those before the fault. -/
  fault : Option String := none

structure Assertion where
  position : Nat
  formula : Nat
  /-- Whether a core may leave it out. -/
  tracked : Bool
  /-- How many scopes were open when it was made. -/
  depth : Nat

/-- The state between two commands. -/
structure Context where
  position : Nat := 0
  depth : Nat := 0
  /-- Those in scope, newest first. -/
  assertions : List Assertion := []

def Context.after (context : Context) (command : Command) : Context :=
  let ⟨position, depth, assertions⟩ := context
  match command with
  | .assert formula tracked =>
    ⟨position + 1, depth, ⟨position, formula, tracked, depth⟩ :: assertions⟩
  | .push count => ⟨position + 1, depth + count, assertions⟩
  | .pop count => ⟨position + 1, depth - count, assertions.dropWhile (depth - count < ·.depth)⟩
  | .reset => ⟨position + 1, 0, []⟩
  | _ => ⟨position + 1, depth, assertions⟩

structure Query where
  assertions : List Assertion
  assumptions : Array Nat

def Context.queries (context : Context) : List Command → List Query
  | [] => []
  | command :: rest =>
    let later := (context.after command).queries rest
    match command with
    | .query assumptions => ⟨context.assertions, assumptions⟩ :: later
    | _ => later

def Script.queries (script : Script) : List Query := Context.queries {} script.commands.toList

/-- The assertions in scope and the assumptions. -/
def Query.formulas (query : Query) : List Nat :=
  query.assertions.map (·.formula) ++ query.assumptions.toList

/-- Positions of tracked assertions, and indices of assumptions. -/
structure Core where
  tracked : List Nat
  assumptions : List Nat

/-- The members of the core, and the assertions that are not tracked. -/
def Query.formulasOf (query : Query) (core : Core) : List Nat :=
  (query.assertions.filter fun a => !a.tracked || a.position ∈ core.tracked).map (·.formula)
    ++ core.assumptions.filterMap (query.assumptions[·]?)

end Sworn
