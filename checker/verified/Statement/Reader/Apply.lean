import Statement.Reader.State
import Statement.Reader.Words

/-! # Applying a name to terms: coercions, the theories' operators and definitions -/

namespace Sworn.Reader

/-- Makes an `Int` term a `Real` one if that is the sort needed. -/
def coerce (needed : Ty) (term : Nat) : Read Nat := do
  let node := (← get).terms.node term
  match needed, node.sort, node.op with
  | .real, .int, .integer n => make (.rational n) []
  | .real, .int, _ => make .toReal [term]
  | _, _, _ => pure term

/-- The term at exactly this sort. -/
def conform (needed : Ty) (term : Nat) : Read Nat := do
  let term ← coerce needed term
  require ((← sortOf term) == needed) "a term has the wrong sort"
  return term

def conformAll (domain : List Ty) (args : List Nat) : Read (List Nat) := do
  require (args.length == domain.length) "a function has the wrong number of arguments"
  (domain.zip args).mapM fun (sort, arg) => conform sort arg

/-- Coerces all the terms if one of them is `Real`. -/
def unify (args : List Nat) : Read (List Nat) := do
  let terms := (← get).terms
  if args.any (terms.sort · == .real) then args.mapM (coerce .real) else pure args

def nestLeft (apply : Nat → Nat → Read Nat) : List Nat → Read Nat
  | first :: second :: rest => (second :: rest).foldlM apply first
  | _ => throw "an operator has too few arguments"

/-- Whether the term holds a parameter. -/
def isOpen (term : Nat) : Read Bool := do
  let extend (s : State) :=
    let node := s.terms.node s.isOpen.size
    let isOpen := node.op matches .parameter .. || node.args.any (s.isOpen[·]!)
    { s with isOpen := s.isOpen.push isOpen }
  modify fun s => (term + 1 - s.isOpen.size).repeat extend s
  return (← get).isOpen[term]!

/-- The nesting of terms that the reader takes, within Lean's stack. -/
def maxDepth : Nat := 1000000

/-- Replaces the parameters in a term by `args`. The state holds the subterms that are done. -/
def substitute (args : Array Nat) : (depth : Nat) → Nat → StateT (Bag (Nat × Nat)) Read Nat
  | 0, _ => throw "a definition is nested too deeply"
  | depth + 1, term => do
    if !(← isOpen term) then return term
    if let some (_, done) := (← get).find? term (·.1 == term) then return done
    let node := (← getThe State).terms.node term
    if let .parameter i _ := node.op then return args[i]!
    let result ← make node.op (← node.args.toList.mapM (substitute args depth))
    modify (·.insert term (term, result))
    return result

def parameters (domain : List Ty) : Read (List Nat) :=
  domain.zipIdx.mapM fun (sort, i) => make (.parameter i sort) []

/-- The value of a name such as `-3` or `-2.5`. -/
def negativeNumber? (name : String) : Option Op :=
  let text := name.toUTF8
  if text.size < 2 || charAt text 0 != '-' then none
  else match token text 1 text.size with
    | .numeral n => some (.integer (-n))
    | .decimal q => some (.rational (-q))
    | _ => none

def applyWord (name : String) (indices args : List Nat) : Read Nat := do
  let buildOn (s : Nat) (expansion : Nat → Option Expr) : Read Nat := do
    let .bits w ← sortOf s | throw s!"`{name}` is unknown or misapplied"
    let some expr := expansion w | throw s!"`{name}` is unknown or misapplied"
    build expr
  let binary s t := buildOn s (Words.binary · (.term s) (.term t) name)
  match args, indices with
  | [s], _ => buildOn s (Words.unary · (.term s) name indices)
  | [s, t], [] => binary s t
  | _, _ =>
    require (indices.isEmpty && Words.nesting.contains name) s!"`{name}` is unknown or misapplied"
    nestLeft binary args

/-- Applies a name that the script has not bound. -/
def applyTheory (name : String) (args : List Nat) : Read Nat := do
  let unified op := do make op (← unify args)
  let onReals op := do make op (← args.mapM (coerce .real))
  match name, args with
  | "not", _ => make .not args
  | "and", _ => make .and args
  | "or", _ => make .or args
  | "=", _ | "iff", _ => unified .eq
  | "=>", _ | "implies", _ => make .implies args
  | "xor", _ => nestLeft (make .xor [·, ·]) args
  | "distinct", _ => unified .distinct
  | "ite", c :: branches | "if", c :: branches => make .ite (c :: (← unify branches))
  | "+", _ => unified .add
  | "-", _ => unified .sub
  | "*", _ => unified .mul
  | "<=", _ => unified .le
  | "<", _ => unified .lt
  | ">=", _ => unified .ge
  | ">", _ => unified .gt
  | "/", _ => nestLeft (make .divide [·, ·]) (← args.mapM (coerce .real))
  | "div", _ => nestLeft (make .div [·, ·]) args
  | "mod", _ => make .mod args
  | "rem", _ => make .rem args
  | "abs", _ => make .abs args
  | "to_real", _ => make .toReal args
  | "to_int", _ => onReals .toInt
  | "is_int", _ => onReals .isInt
  | "select", [a, i] => make .select [a, ← coerce (← sortOf a).index i]
  | "store", [a, i, v] =>
    make .store [a, ← coerce (← sortOf a).index i, ← coerce (← sortOf a).element v]
  | _, _ => applyWord name [] args

/-- An index of a pseudo-Boolean constraint. -/
def coefficient : Sexp → Read Expr
  | .numeral n => pure (.app (.integer n) [])
  | .symbol name => do
    let some (.integer n) := negativeNumber? name | throw "an index is malformed"
    pure (.app (.integer n) [])
  | _ => throw "an index is malformed"

/-- Applies `(_ name indices...)`. -/
def applyIndexed (name : String) (indices : List Sexp) (args : List Nat) : Read Nat := do
  let compare (op : Op) (bound : Sexp) (weights : List Sexp) := do
    require (weights.length == args.length) s!"`{name}` needs one weight for each argument"
    let summands ← (args.zip weights).mapM fun (arg, weight) =>
      return .app .ite [.term arg, ← coefficient weight, .app (.integer 0) []]
    build (.app op [.app .add summands, ← coefficient bound])
  match name, indices with
  | "divisible", [.numeral n] => make (.divisible n) args
  | "int_to_bv", [.numeral w] | "int2bv", [.numeral w] | "nat2bv", [.numeral w] =>
    make (.word (.ofInt w)) args
  | "pble", k :: weights => compare .le k weights
  | "pbge", k :: weights => compare .ge k weights
  | "pbeq", k :: weights => compare .eq k weights
  | "at-most", [k] => compare .le k (args.map fun _ => .numeral 1)
  | "at-least", [k] => compare .ge k (args.map fun _ => .numeral 1)
  | _, _ =>
    let index : Sexp → Read Nat | .numeral n => pure n | _ => throw "an index is malformed"
    applyWord name (← indices.mapM index) args

/-- A name in parentheses with its arguments. -/
def applyName (name : String) (args : List Nat) : Read Nat := do
  match ← lookup false name with
  | some (.function position domain range) =>
    make (.symbol position domain range) (← conformAll domain args)
  | some (.definition domain body) =>
    let args ← conformAll domain args
    if args == (← parameters domain) then pure body
    else (substitute args.toArray maxDepth body).run' {}
  | some _ => throw s!"`{name}` is not a function"
  | none => applyTheory name args

/-- A name alone. -/
def constant (name : String) : Read Nat := do
  match ← lookup false name with
  | some (.term term) => pure term
  | some _ => throw s!"`{name}` needs arguments"
  | none =>
    if name == "true" then make .true []
    else if name == "false" then make .false []
    else if name.toList.head? == some '@' then throw s!"the element `{name}` is not covered"
    else (negativeNumber? name).elim (throw s!"`{name}` is unknown") (make · [])

end Sworn.Reader
