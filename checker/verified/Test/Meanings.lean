import Statement.Reader
import Test.Rationals

/-!
# Evaluates the assertions that `meanings.py` writes

It runs the statement's own reader and `Terms.value`. Each line must be true, and its negation false.
-/

open Sworn

/-- Indices at which the test's arrays can differ. -/
def samples : (sort : Ty) → List (rationals.Set sort)
  | .bool => [false, true]
  | .int => ([0, 1, 2] : List Int)
  | .bits width => [0#width, 1#width]
  | _ => []

def agree : (sort : Ty) → rationals.Set sort → rationals.Set sort → Bool
  | .bool, (a : Bool), b | .int, (a : Int), b | .real, (a : Rat), b => a == b
  | .bits _, (a : BitVec _), b => a == b
  | .array index element, f, g => (samples index).all fun i => agree element (f i) (g i)
  | _, _, _ => false

def sampling : Oracle rationals where
  equal a b := a.sort == b.sort && agree a.sort a.member (b.as a.sort)
  diff index _ _ _ := rationals.any index

def truth (command : String) : Option Bool := do
  let script ← (read command.toUTF8).toOption
  let #[.assert formula _] := script.commands | none
  return (script.terms.value sampling .blank formula).toBool

def main : IO UInt32 := do
  let lines ← (← IO.getStdin).lines
  let wrong := lines.filter fun line =>
    truth line != some true || truth (line.replace "(assert (= " "(assert (distinct ") != some false
  wrong.forM fun line => IO.println s!"z3 differs: {line}"
  IO.println s!"{lines.size - wrong.size} of {lines.size} ground terms have z3's value"
  return if wrong.isEmpty && !lines.isEmpty then 0 else 1
