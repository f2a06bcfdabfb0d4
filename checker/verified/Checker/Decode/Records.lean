import Statement.Reader.State
import Checker.Decode.Bytes
import Checker.Bits.Gates
import Checker.Step
import Checker.Store

/-! # The certificate's records, and its slots for sorts and terms -/

namespace Sworn.Decode

/-- What does not change while the records of one query are read. -/
structure Source where
  bytes : ByteArray
  commands : Array Command
  variables : Option Nat
  /-- The position of the query that is being answered. -/
  position : Nat

structure Slots where
  /-- Where the next record starts, and how many came before it. -/
  offset : Nat := 8
  count : Nat := 0
  sorts : Array (Option Ty) := #[]
  /-- For each term slot, two more than its term, and than its literal if it is `Bool`. Or else 0. -/
  terms : Array Nat := #[]
  literals : Array Nat := #[]
  /-- The same for each `not` term that was named, so that a tower of them is not walked again. -/
  negations : Array Nat := #[]
  sortFills : Nat := 0
  termFills : Nat := 0
  /-- The slots that the last records of the three kinds filled. -/
  lastName : Nat := 0
  lastClause : Nat := 0
  lastLemma : Nat := 0

variable {α : Type}

def reject (cause : String) : Parse α := throw (.rejected cause)
def uncovered (what : String) : Parse α := throw (.uncovered what)

def Source.isDimacs (source : Source) : Bool := source.variables.isSome

def Source.declaration (source : Source) (position : Nat) : Option Command :=
  match source.variables with
  | some count =>
    if 1 ≤ position && position ≤ count then some (.declare (.symbol position [] .bool)) else none
  | none => if position < source.position then source.commands[position]? else none

def Slots.sort (slots : Slots) : Parse Ty := do
  (slots.sorts.getD (← number) none).elim (reject "a sort slot is empty") pure

def Slots.term (slots : Slots) : Parse Nat := do
  let entry := slots.terms.getD (← number) 0
  if entry == 0 then reject "a term slot is empty" else pure (entry - 2)

def Slots.termList (slots : Slots) : Parse (Array Nat) := do
  let list ← ids
  if list.any (slots.terms.getD · 0 == 0) then reject "a term slot is empty"
  else pure (list.map (slots.terms.getD · 0 - 2))

def Slots.clause (slots : Slots) : Parse (Array Nat) := do
  let codes ← chain 0
  if codes.any fun code => slots.literals.getD (code / 2) 0 == 0 then
    reject "a literal's slot holds no formula"
  else pure <| codes.map fun code =>
    let literal := slots.literals.getD (code / 2) 0 - 2
    if code % 2 == 0 then literal else negate literal

def sort (source : Source) (slots : Slots) : Parse Ty := do
  match ← number with
  | 0 => pure .bool
  | 1 => pure .int
  | 2 => pure .real
  | 3 => return .array (← slots.sort) (← slots.sort)
  | 4 =>
    let position ← number
    let args ← many slots.sort
    let some (.declareSort arity) := source.declaration position | reject "no sort is declared there"
    if args.size != arity then reject "a sort has the wrong number of arguments"
    return args.foldl .apply (.declared position)
  | 5 =>
    let width ← number
    if isWidth width then pure (.bits width) else reject "a width is out of range"
  | 6 => uncovered "a datatype"
  | _ => malformed

/-- The operators with no field, from the tags 3 and 38 on. -/
def plainOps : Array Op :=
  #[.true, .false, .not, .and, .or, .implies, .xor, .eq, .distinct, .ite, .add, .sub, .mul, .divide,
    .div, .mod, .rem, .abs, .le, .lt, .ge, .gt, .toReal, .toInt, .isInt]
def plainWordOps : Array WordOp :=
  #[.not, .neg, .and, .or, .xor, .add, .sub, .mul, .udiv, .urem, .shl, .lshr, .ashr, .ult, .slt, .toInt]

def operator (source : Source) (slots : Slots) : Parse Op := do
  let tag ← number
  if 3 ≤ tag && tag ≤ 27 then return plainOps[tag - 3]!
  if 38 ≤ tag && tag ≤ 53 then return .word plainWordOps[tag - 38]!
  if 57 < tag && tag ≤ 60 then uncovered "a term of a datatype"
  if 60 < tag && tag ≤ 63 then uncovered "a quantifier"
  match tag with
  | 0 =>
    let some (.declare symbol) := source.declaration (← number) | reject "no symbol is declared there"
    return symbol
  | 1 => .integer <$> integer
  | 2 => .rational <$> fraction
  | 28 => .divisible <$> natural
  | 29 => pure .select
  | 30 => pure .store
  | 31 =>
    let .array index element ← slots.sort | reject "a constant array needs an array sort"
    return .const index element
  | 32 => pure .diff
  | 33 => reject "a box is for modal problems"
  | 34 => return .word (.const (← number) (← natural))
  | 35 => pure (.word .concat)
  | 36 => return .word (.extract (← number) (← number))
  | 37 => return .word (.replicate (← number))
  | 54 => return .word (.ofInt (← number))
  | 55 => return .word (.bit (← number))
  | 56 => pure .opaque
  | 57 => .gate <$> byte
  | _ => malformed

def rule : Parse Axiom := do
  match ← number with
  | 0 => pure .truth
  | 1 => .part <$> number
  | 2 => pure .whole
  | 3 => return .distinctPair (← number) (← number)
  | 4 => return .parity (← bool) (← bool)
  | 5 => return .iteValue (← bool) (← bool)
  | 6 => .iteBranch <$> bool
  | 7 => pure .trichotomy
  | 8 => pure .definition
  | 9 => pure .lower
  | 10 => pure .upper
  | 11 => pure .readWritten
  | 12 => pure .readOther
  | 13 => pure .readConstant
  | 14 => pure .extensionality
  | 15 => pure .evaluate
  | 16 | 17 | 18 | 19 => uncovered "an axiom of datatypes"
  | 20 => uncovered "the `witness` axiom"
  | 21 => return .sign (← bool) (← bool)
  | _ => malformed

/-- A record, and what it does to the slots. -/
inductive Entry where
  | sort (slot : Nat) (sort : Ty)
  | term (slot : Nat) (op : Op) (args : Array Nat)
  | clause (slot : Nat) (step : Step)
  | lemma (slot : Nat) (lemma : Lemma)
  | other (record : Record) (emptied : Array Nat := #[])

def entry (source : Source) (slots : Slots) : Parse Entry := do
  let slot (last : Nat) : Parse Nat := (· ^^^ last) <$> number
  match ← number with
  | 0 => return .other .end
  | 1 => return .sort (← slot slots.lastName) (← sort source slots)
  | 2 => return .term (← slot slots.lastName) (← operator source slots) (← slots.termList)
  | 3 => let slot ← slot slots.lastClause; return .clause slot (.assume slot (← number))
  | 4 =>
    let slot ← slot slots.lastClause
    return .clause slot (.lemma slot (.axiom (← slots.term) (← rule)))
  | 5 =>
    let slot ← slot slots.lastClause
    return .clause slot (.resolve slot (← slots.clause) (← chain slot))
  | 6 => return .lemma (← slot slots.lastLemma) (.farkas (← slots.clause) (← integers))
  | 7 => return .lemma (← slot slots.lastLemma) (.congruence (← slots.clause) (← slots.termList))
  | 8 => return .other (.step (.delete (← ids))) (← ids)
  | 9 => return .other (.unsat (← number) (← number) ⟨(← ids).toList, (← ids).toList⟩)
  | 10 => let query ← number; set (← readThe Frame).stop; return .other (.sat query)
  | 11 => return .other (.unknown (← number))
  | 12 =>
    return .other (.step
      (.symmetry (← ids).toList (← slots.term) (← slots.termList).toList (← slots.term)))
  | 13 | 14 => reject "the record is for modal problems"
  | 15 => return .lemma (← slot slots.lastLemma) (.blast (← slots.clause) (← slots.termList))
  | 16 =>
    let slot ← slot slots.lastClause
    return .clause slot (.lemma slot (.gate (← slots.clause)))
  | 17 =>
    return .lemma (← slot slots.lastLemma) (.ring (← slots.clause) (← integers) (← slots.termList))
  | 18 => uncovered "the `acyclic` record"
  | 19 => uncovered "the `instance` record"
  | _ => malformed

/-- A canonical gate, as a term. -/
def gateTerm (table : Nat) (args : Array Nat) : Build Nat := do
  Build.check "a term is ill-sorted" (← Build.look (·.terms.accepts (.gate table) args))
  let input (i : Nat) := args[i]?.elim (pure 1) Build.literal
  let literal ← gate table (← input 0) (← input 1) (← input 2)
  if literal < 2 then Build.make (if literal == 0 then .true else .false) #[]
  else if literal % 2 == 0 then pure (atom literal)
  else Build.make .not #[atom literal]

def Slots.nameTerm (slots : Slots) (slot : Nat) (op : Op) (args : Array Nat) : Build Slots := do
  Build.check "the slot is too large" (slot < 1024 + slots.termFills)
  let t ← match op with
    | .gate table => gateTerm table args
    | op => Build.make op args
  let isNot := op matches .not
  let below := if isNot then slots.negations.getD args[0]! 0 else 0
  let literal ← Build.look fun table =>
    if below != 0 then negate below
    else if table.terms.sort t matches .bool then table.terms.literal t + 2
    else 0
  return { slots with
    negations := if isNot then put slots.negations 0 t literal else slots.negations
    terms := put slots.terms 0 slot (t + 2), literals := put slots.literals 0 slot literal
    termFills := slots.termFills + 1, lastName := slot }

/-- Reads the next record. -/
@[inline] def Slots.next (slots : Slots) (source : Source) : Build (Record × Slots) := do
  let start := varintEnd source.bytes slots.offset source.bytes.size
  let stop := start + (varint source.bytes slots.offset (min start (slots.offset + 5))).toNat
  Build.check "the certificate is cut short" (start ≤ slots.offset + 5 && stop ≤ source.bytes.size)
  match entry source slots ⟨source.bytes, stop⟩ start with
  | .error failure _ => Build.fail failure
  | .ok entry last =>
    Build.check "the record is malformed" (last == stop)
    let slots := { slots with offset := stop, count := slots.count + 1 }
    match entry with
    | .sort slot sort =>
      Build.check "the slot is too large" (slot < 1024 + slots.sortFills)
      unless Reader.isSmall sort do Build.fail (.uncovered "a sort of more than 10,000 parts")
      return (.name, { slots with
        sorts := put slots.sorts none slot sort, sortFills := slots.sortFills + 1, lastName := slot })
    | .term slot op args => return (.name, ← slots.nameTerm slot op args)
    | .clause slot step => return (.step step, { slots with lastClause := slot })
    | .lemma slot lemma => return (.step (.lemma slot lemma), { slots with lastLemma := slot })
    | .other record emptied =>
      return (record, { slots with
        terms := emptied.foldl (·.setIfInBounds · 0) slots.terms
        literals := emptied.foldl (·.setIfInBounds · 0) slots.literals
        lastName := 0, lastClause := 0, lastLemma := 0 })

/-- The rules are the same in both versions. -/
def header (bytes : ByteArray) : Except String Unit := do
  unless bytes.size ≥ 8 && (bytes.extract 0 6).data == #[0x89, 0x73, 0x77, 0x6f, 0x72, 0x6e] do
    throw "the certificate has no header"
  let version := digits bytes 8 6 8
  unless version == 1 || version == 2 do throw s!"the certificate has the unknown version {version}"

end Sworn.Decode
