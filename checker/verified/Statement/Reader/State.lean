import Statement.Script
import Statement.Reader.Tokens

/-! # The reader's state, the names in scope, and sorts -/

namespace Sworn.Reader

/-- What a name stands for. Sorts have a name space of their own. -/
inductive Binding where
  | sort (arity : Nat) (instantiate : List Ty → Ty)
  | term (term : Nat)
  | function (position : Nat) (domain : List Ty) (range : Ty)
  | definition (domain : List Ty) (body : Nat)

def Binding.isSort : Binding → Bool | sort .. => true | _ => false

structure State where
  terms : Terms := {}
  /-- Whether each term holds a parameter, for the terms that have been asked about. -/
  isOpen : Array Bool := #[]
  names : Bag (String × Binding) := {}
  /-- The names that are not global, newest first: the depth of their scope, and if a sort's. -/
  locals : List (Nat × Bool × String) := []
  depth : Nat := 0
  produceCores : Bool := false
  globalDeclarations : Bool := false

/-- Reading stops at the first error, so nothing has to be undone. -/
abbrev Read := EStateM String State

def hashOf (name : String) : Nat :=
  name.utf8ByteSize.fold (fun i bound hash => mix hash (name.getUTF8Byte ⟨i⟩ bound).toNat) 0

def lookup (isSort : Bool) (name : String) : Read (Option Binding) := do
  let found := (← get).names.find? (hashOf name) fun (n, b) => b.isSort == isSort && n == name
  return found.map (·.2)

/-- Gives the name a meaning that hides any other, until `unbind`. -/
def bind (name : String) (binding : Binding) : Read Unit :=
  modify fun s => { s with names := s.names.insert (hashOf name) (name, binding) }

def unbind (isSort : Bool) (name : String) : Read Unit :=
  modify fun s =>
    { s with names := s.names.erase (hashOf name) fun (n, b) => b.isSort == isSort && n == name }

@[macro_inline] def require (condition : Bool) (complaint : String) : Read Unit :=
  if condition then pure () else throw complaint

def requireDifferent (names : List String) : Read Unit :=
  require (chain (· != ·) (names.mergeSort (· ≤ ·))) "a list binds one name twice"

def coreNames : List String :=
  ["true", "false", "not", "and", "or", "=>", "xor", "=", "distinct", "ite"]

/-- Binds a new name until its scope closes. -/
def declare (name : String) (binding : Binding) : Read Unit := do
  let isCore := if binding.isSort then name == "Bool" else coreNames.contains name
  require (!isCore && (← lookup binding.isSort name).isNone) s!"`{name}` is already in scope"
  bind name binding
  modify fun s =>
    if s.globalDeclarations then s
    else { s with locals := (s.depth, binding.isSort, name) :: s.locals }

/-- Forgets the names that were declared with at least `depth` scopes open. -/
def forget (depth : Nat) : Read Unit := do
  let locals := (← get).locals
  (locals.takeWhile (depth ≤ ·.1)).forM fun (_, isSort, name) => unbind isSort name
  modify fun s => { s with locals := locals.dropWhile (depth ≤ ·.1) }

/-- Reads a sort, as a function of the values of the `parameters` of a `define-sort`. -/
def sortOver (parameters : List String) : (depth : Nat) → Sexp → Read (List Ty → Ty)
  | 0, _ => throw "a sort is nested too deeply"
  | depth + 1, sexp => do
    let (name, args) ← match sexp with
      | .list [.reserved "_", .symbol "BitVec", .numeral width] =>
        require (isWidth width) "a width is out of range"
        return fun _ => .bits width
      | .symbol name => pure (name, [])
      | .list (.symbol name :: arg :: args) => pure (name, arg :: args)
      | _ => throw "a sort is malformed"
    let args ← args.mapM (sortOver parameters depth)
    match parameters.idxOf? name, ← lookup true name, name, args with
    | some i, _, _, [] => return (·[i]!)
    | none, some (.sort arity instantiate), _, _ =>
      require (args.length == arity) s!"the sort `{name}` has the wrong number of arguments"
      return fun values => instantiate (args.map (· values))
    | none, none, "Bool", [] => return fun _ => .bool
    | none, none, "Int", [] => return fun _ => .int
    | none, none, "Real", [] => return fun _ => .real
    | none, none, "Array", [index, element] =>
      return fun values => .array (index values) (element values)
    | _, _, _, _ => throw s!"the sort `{name}` is unknown or misapplied"

/-- What is left of a budget once each part of the sort, written out, has taken one. -/
def spend : Ty → (budget : Nat) → Nat
  | _, 0 => 0
  | .array a b, budget + 1 | .apply a b, budget + 1 => spend b (spend a budget)
  | _, budget + 1 => budget

/-- Sorts are compared as trees, and abbreviations can make those exponentially large. -/
def isSmall (sort : Ty) : Bool := spend sort 10001 != 0

def sort (sexp : Sexp) : Read Ty := do
  let sort := (← sortOver [] 65 sexp) []
  require (isSmall sort) "a sort of more than 10,000 parts is not covered"
  return sort

def sortOf (term : Nat) : Read Ty := return (← get).terms.sort term

/-- Builds a term, with no coercion. -/
@[inline] def withTerms (build : Terms → Option (Nat × Terms)) : Read Nat := do
  -- The table leaves the state, so that it can be changed in place.
  let terms ← modifyGet fun s => (s.terms, { s with terms := {} })
  let some (term, terms) := build terms | throw "a term is ill-sorted"
  modify fun s => { s with terms }
  require (term < 2 ^ 24) "there are too many terms"
  return term

def make (op : Op) (args : List Nat) : Read Nat := withTerms (·.make op args.toArray)

def build (expr : Expr) : Read Nat := withTerms (·.build expr)

end Sworn.Reader
