import Statement.Reader.Apply

/-! # Reading terms -/

namespace Sworn.Reader

/-- The names that the attributes of a `!` give to its term. -/
def namesIn : List Sexp → Read (List String)
  | [] => pure []
  | .keyword ":named" :: .symbol name :: rest => return name :: (← namesIn rest)
  | .keyword ":named" :: _ => throw "`:named` needs a symbol"
  | [.keyword _] => pure []
  | .keyword _ :: rest@(.keyword _ :: _) => namesIn rest
  | .keyword _ :: _ :: rest => namesIn rest
  | _ => throw "an attribute is malformed"

/-- Reads a list of pairs `(name item)` with different names. -/
@[inline] def pairs {α} (read : Sexp → Read α) (items : List Sexp) : Read (List (String × α)) := do
  let pairs ← items.mapM fun
    | .list [.symbol name, item] => return (name, ← read item)
    | _ => throw "a binding is malformed"
  requireDifferent (pairs.map (·.1))
  return pairs

/-- Reads `body` with the names bound to the terms. -/
@[inline] def withNames (bindings : List (String × Nat)) (body : Read Nat) : Read Nat := do
  bindings.forM fun (name, term) => bind name (.term term)
  let result ← body
  bindings.forM fun (name, _) => unbind false name
  return result

/-- Applies whatever stands at the head of a list. -/
def applyHead (head : Sexp) (args : List Nat) : Read Nat := do
  match head with
  | .symbol name => applyName name args
  | .list (.reserved "_" :: .symbol name :: index :: indices) =>
    applyIndexed name (index :: indices) args
  | .list [.reserved "as", .symbol name, result] =>
    let result ← sort result
    let term ←
      if name == "const" && (← lookup false name).isNone then
        make (.const result.index result.element) (← args.mapM (coerce result.element))
      else applyName name args
    require ((← sortOf term) == result) s!"`{name}` has another sort"
    return term
  | _ => throw "a term is malformed"

def termWithin : (depth : Nat) → Sexp → Read Nat
  | 0, _ => throw "a term more than 1,000,000 deep is not covered"
  | depth + 1, sexp => do
    match sexp with
    | .symbol name => constant name
    | .numeral n => make (.integer n) []
    | .decimal q => make (.rational q) []
    | .word width value => make (.word (.const width value)) []
    | .list [.reserved "_", .symbol name, .numeral width] =>
      let text := name.toUTF8
      let some value := number? 10 text 2 text.size | throw s!"`{name}` is misapplied"
      require (slice text 0 2 == "bv" && isWidth width) s!"`{name}` is misapplied"
      make (.word (.const width (value % 2 ^ width))) []
    | .list [.reserved "as", .symbol name, result] =>
      let term ← constant name
      let result ← sort result
      let node := (← get).terms.node term
      require (node.sort == result || node.op matches .integer _)
        s!"`{name}` has another sort, and its coercion is not covered"
      conform result term
    | .list [.reserved "let", .list bindings, body] =>
      withNames (← pairs (termWithin depth) bindings) (termWithin depth body)
    | .list (.reserved "!" :: body :: attributes) =>
      let term ← termWithin depth body
      (← namesIn attributes).forM fun name => do
        require (!(← isOpen term)) "a named term holds a parameter"
        declare name (.term term)
      return term
    | .list (head :: args) =>
      if let .symbol name := head then
        if name == "forall" || name == "exists" || name == "match" then
          require (← lookup false name).isSome s!"`{name}` is not covered"
      applyHead head (← args.mapM (termWithin depth))
    | _ => throw "a term is malformed"

def term : Sexp → Read Nat := termWithin maxDepth

def formula (sexp : Sexp) : Read Nat := do conform .bool (← term sexp)

end Sworn.Reader
