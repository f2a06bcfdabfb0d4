import Statement.Reader.State

/-!
# Reading DIMACS

Variable `n` is the `Bool` symbol at position `n`, and each clause is an asserted `or`.
-/

namespace Sworn.Reader.Dimacs

/-- The start of the next word from `i` on, past comments. A `%` line is the end of the file. -/
def nextWord (text : ByteArray) (i : Nat) (startsLine : Bool) (inComment := false) : Nat :=
  if i ≥ text.size then i
  else
    let c := charAt text i
    if c == '\n' then nextWord text (i + 1) true
    else if inComment || (startsLine && c == 'c') then nextWord text (i + 1) false true
    else if isSpace c then nextWord text (i + 1) startsLine
    else if startsLine && c == '%' then text.size
    else i
termination_by text.size - i

/-- The start and the end of the next word. -/
def word (text : ByteArray) (i : Nat) : Nat × Nat :=
  let start := nextWord text i (i == 0)
  (start, skip (!isSpace ·) text start)

def natural (text : ByteArray) (start stop : Nat) : Read Nat := do
  let some n := (number? 10 text start stop).filter (· < 2 ^ 31)
    | throw s!"line {lineAt text start}: a number is malformed or too large"
  return n

/-- Reads the clauses from `i` on. `literals` are those of the open clause, last first. -/
def clauses (text : ByteArray) (variables stated i : Nat) (literals : List Nat)
    (done : Array Command) : (fuel : Nat) → Read (Array Command)
  | 0 => pure done
  | fuel + 1 => do
    let close : Read (Array Command) := return done.push (.assert (← make .or literals.reverse) false)
    let (start, stop) := word text i
    if start ≥ text.size then return ← if literals.isEmpty then pure done else close
    let negated := charAt text start == '-'
    let n ← natural text (if negated then start + 1 else start) stop
    if n == 0 then
      let isTrailer := literals.isEmpty && done.size == stated && (word text stop).1 ≥ text.size
      if isTrailer then pure done else clauses text variables stated stop [] (← close) fuel
    else if n > variables then throw s!"line {lineAt text start}: a variable is above the count"
    else
      let atom ← make (.symbol n [] .bool) []
      let literal ← if negated then make .not [atom] else pure atom
      clauses text variables stated stop (literal :: literals) done fuel

def script (text : ByteArray) : Read Script := do
  let p := word text 0
  let cnf := word text p.2
  let variables := word text cnf.2
  let stated := word text variables.2
  require (slice text p.1 p.2 == "p" && slice text cnf.1 cnf.2 == "cnf") "the header is missing"
  let count ← natural text stated.1 stated.2
  let variables ← natural text variables.1 variables.2
  let found ← clauses text variables count stated.2 [] #[] text.size
  let fault :=
    if found.size == count then none
    else some s!"the header states {count} clauses, and the file has {found.size}"
  return { terms := (← get).terms, commands := found.push (.query #[]), variables, fault }

end Sworn.Reader.Dimacs
