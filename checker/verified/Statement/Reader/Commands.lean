import Statement.Reader.Terms

/-! # Reading the commands of SMT-LIB -/

namespace Sworn.Reader

def declareSymbol (position : Nat) (name : String) (domain : List Sexp) (range : Sexp) :
    Read Command := do
  let domain ← domain.mapM sort
  let range ← sort range
  let symbol := Op.symbol position domain range
  if domain.isEmpty then declare name (.term (← make symbol []))
  else if let some (.function ..) ← lookup false name then throw "overloading is not covered"
  else declare name (.function position domain range)
  return .declare symbol

def define (name : String) (signature : List Sexp) (range body : Sexp) : Read Command := do
  let (names, domain) := (← pairs sort signature).unzip
  let body ← conform (← sort range) (← withNames (names.zip (← parameters domain)) (term body))
  declare name (if domain.isEmpty then .term body else .definition domain body)
  return .other

def declareSort (position : Nat) (name : String) (arity : Nat) : Read Command := do
  declare name (.sort arity (·.foldl .apply (.declared position)))
  return .declareSort arity

def push (count : Nat) : Read Command := do
  modify fun s => { s with depth := s.depth + count }
  require ((← get).depth ≤ 2 ^ 24) "too many scopes are open"
  return .push count

def pop (count : Nat) : Read Command := do
  require (count ≤ (← get).depth) "too few scopes are open"
  modify fun s => { s with depth := s.depth - count }
  forget ((← get).depth + 1)
  return .pop count

def flag : List Sexp → Read Bool
  | [.symbol "true"] => pure true
  | [.symbol "false"] => pure false
  | _ => throw "the option needs `true` or `false`"

/-- Reads a term whose value is asked for, since a `:named` in it defines a name. -/
def asked (sexp : Sexp) : Read Unit := do
  if let .symbol name := sexp then
    if let some (.function ..) ← lookup false name then return
  discard (term sexp)

def command (position : Nat) (name : String) (args : List Sexp) : Read Command := do
  match name, args with
  | "assert", [body] =>
    let isNamed ← match body with
      | .list (.reserved "!" :: _ :: attributes) => (!·.isEmpty) <$> namesIn attributes
      | _ => pure false
    return .assert (← formula body) (isNamed && (← get).produceCores)
  | "declare-fun", [.symbol name, .list domain, range] => declareSymbol position name domain range
  | "declare-const", [.symbol name, range] => declareSymbol position name [] range
  | "define-fun", [.symbol name, .list signature, range, body] => define name signature range body
  | "define-const", [.symbol name, range, body] => define name [] range body
  | "declare-sort", [.symbol name] => declareSort position name 0
  | "declare-sort", [.symbol name, .numeral arity] => declareSort position name arity
  | "define-sort", [.symbol name, .list parameters, body] =>
    let names ← parameters.mapM fun | .symbol name => pure name | _ => throw "a name is malformed"
    requireDifferent names
    declare name (.sort names.length (← sortOver names 65 body))
    return .other
  | "push", [] => push 1
  | "push", [.numeral count] => push count
  | "pop", [] => pop 1
  | "pop", [.numeral count] => pop count
  | "reset-assertions", [] =>
    forget 0
    modify fun s => { s with depth := 0 }
    return .reset
  | "reset", [] =>
    modify fun s => { terms := s.terms, isOpen := s.isOpen }
    return .reset
  | "check-sat", [] => return .query #[]
  | "check-sat-assuming", [.list assumptions] => return .query (← assumptions.mapM formula).toArray
  | "set-option", .keyword ":produce-unsat-cores" :: value =>
    let produceCores ← flag value
    modifyGet fun s => (.other, { s with produceCores })
  | "set-option", .keyword ":global-declarations" :: value
  | "set-option", .keyword ":global-decls" :: value =>
    let globalDeclarations ← flag value
    modifyGet fun s => (.other, { s with globalDeclarations })
  | "get-value", [.list (first :: rest)] => (first :: rest).forM asked *> pure .other
  | "eval", first :: options => asked first *> namesIn options *> pure .other
  | "set-option", [_, .keyword _] | "set-info", [_, .keyword _] => throw "an attribute is malformed"
  | "set-option", [.keyword _] | "set-option", [.keyword _, _]
  | "set-info", [.keyword _] | "set-info", [.keyword _, _]
  | "get-info", [.keyword _] | "get-option", [.keyword _]
  | "set-logic", [.symbol _] | "echo", [.string]
  | "get-model", [] | "get-proof", [] | "get-assertions", [] | "get-assignment", []
  | "get-unsat-core", [] | "get-unsat-assumptions", [] => return .other
  | _, _ => throw s!"the command `{name}` is malformed or not covered"

/-- Reads the commands from `i` on, up to `(exit)`, the end, or one that cannot be read. -/
def commands (text : ByteArray) (i : Nat) (state : State) (done : Array Command) :
    (fuel : Nat) → Script
  | 0 => { terms := state.terms, commands := done }
  | fuel + 1 =>
    let i := skipBlanks text i
    if i ≥ text.size then { terms := state.terms, commands := done }
    else
      let stop (state : State) (cause : String) : Script :=
        { terms := state.terms, commands := done, fault := s!"line {lineAt text i}: {cause}" }
      if charAt text i != '(' then stop state "a command must be a list"
      else match list text (i + 1) [] [] text.size with
      | .error cause => stop state cause
      | .ok ([.symbol "exit"], _) => { terms := state.terms, commands := done }
      | .ok (.symbol name :: args, next) =>
        match command done.size name args state with
        | .ok command state => commands text next state (done.push command) fuel
        | .error cause state => stop state cause
      | .ok _ => stop state "a command must begin with its name"

end Sworn.Reader
