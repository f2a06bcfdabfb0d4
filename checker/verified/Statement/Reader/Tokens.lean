import Statement.Bag

/-! # From bytes to S-expressions -/

namespace Sworn.Reader

/-- The code points that UTF-16 code units spell, after those in `done`. -/
def codePoints (done : String) : List Nat → Option String
  | [] => some done
  | [unit] => if unit / 0x800 == 0x1b then none else some (done.push (.ofNat unit))
  | unit :: next :: rest =>
    if unit / 0x800 != 0x1b then codePoints (done.push (.ofNat unit)) (next :: rest)
    else if unit / 0x400 == 0x36 && next / 0x400 == 0x37 then
      codePoints (done.push (.ofNat (0x10000 + unit % 0x400 * 0x400 + next % 0x400))) rest
    else none

/-- The file as UTF-8 with no byte-order mark. None if it is broken UTF-16. -/
def toUtf8 (file : ByteArray) : Option ByteArray :=
  let utf16 (start high : Nat) := do
    guard (file.size % 2 == 0)
    let unit i := 256 * file[start + 2 * i + high]!.toNat + file[start + 2 * i + 1 - high]!.toNat
    (← codePoints "" ((List.range ((file.size - start) / 2)).map unit)).toUTF8
  match (file.extract 0 3).data.toList with
  | 0xff :: 0xfe :: _ => utf16 2 1
  | 0xfe :: 0xff :: _ => utf16 2 0
  | [0xef, 0xbb, 0xbf] => file.extract 3 file.size
  | a :: b :: _ => if (a == 0) == (b == 0) then file else utf16 0 (if a == 0 then 0 else 1)
  | _ => file

/-- The byte at `i` as a character. Names are compared as bytes, whatever they encode. -/
@[inline] def charAt (text : ByteArray) (i : Nat) : Char := .ofUInt8 text[i]!

@[inline] def isSpace (c : Char) : Bool := c == ' ' || ('\t' ≤ c && c ≤ '\r')

/-- The first index from `i` on whose byte fails the test, or else the end. -/
@[specialize] def skip (test : Char → Bool) (text : ByteArray) (i : Nat) : Nat :=
  if i < text.size ∧ test (charAt text i) then skip test text (i + 1) else i
termination_by text.size - i

def slice (text : ByteArray) (start stop : Nat) : String :=
  (stop - start).fold (fun i _ name => name.push (charAt text (start + i))) ""

def lineAt (text : ByteArray) (i : Nat) : Nat :=
  i.fold (fun i _ line => if charAt text i == '\n' then line + 1 else line) 1

/-- The number that these bytes spell. None unless they are one or more digits of the base. -/
def number? (base : Nat) (text : ByteArray) (start stop : Nat) : Option Nat :=
  let digit (c : Char) :=
    if c.isDigit then c.toNat - 48 else if c.isAlpha then c.toLower.toNat - 87 else base
  if start < stop && stop ≤ skip (digit · < base) text start then
    some ((stop - start).fold (fun i _ n => base * n + digit (charAt text (start + i))) 0)
  else none

inductive Sexp where
  | symbol (name : String)
  /-- `let`, `!`, `_` or `as`, without bars. -/
  | reserved (word : String)
  | keyword (name : String)
  | numeral (value : Nat)
  | decimal (value : Rat)
  | word (width value : Nat)
  | string
  /-- A token that is no part of any term. -/
  | other
  | list (items : List Sexp)
  deriving Inhabited

/-- Classifies a token that has no quotes, bars or parentheses. -/
def token (text : ByteArray) (start stop : Nat) : Sexp :=
  let first := charAt text start
  if first.isDigit then
    let point := skip Char.isDigit text start
    match number? 10 text start point, number? 10 text (min (point + 1) stop) stop with
    | some whole, none => if point == stop then .numeral whole else .other
    | some whole, some part =>
      let unit := 10 ^ (stop - point - 1)
      if charAt text point == '.' then .decimal (mkRat (whole * unit + part : Nat) unit) else .other
    | _, _ => .other
  else if first == '#' then
    let word (bits : Nat) := (number? (2 ^ bits) text (start + 2) stop).elim .other
      (.word (bits * (stop - start - 2)))
    match slice text start (min (start + 2) stop) with
    | "#b" => word 1
    | "#x" => word 4
    | _ => .other
  else
    let name := slice text start stop
    if first == ':' then .keyword name
    else if name == "let" || name == "!" || name == "_" || name == "as" then .reserved name
    else .symbol name

/-- The index just past the string whose first character is at `i`. A doubled quote is no end. -/
def stringEnd? (text : ByteArray) (i : Nat) : Option Nat :=
  if i ≥ text.size then none
  else if charAt text i != '"' then stringEnd? text (i + 1)
  else if i + 1 < text.size && charAt text (i + 1) == '"' then stringEnd? text (i + 2)
  else some (i + 1)
termination_by text.size - i

/-- The first index from `i` on that is neither white space nor in a comment. -/
def skipBlanks (text : ByteArray) (i : Nat) (inComment := false) : Nat :=
  if i ≥ text.size then i
  else
    let c := charAt text i
    if inComment then skipBlanks text (i + 1) (c != '\n' && c != '\r')
    else if isSpace c || c == ';' then skipBlanks text (i + 1) (c == ';')
    else i
termination_by text.size - i

/--
Reads on from `i` to the end of the outermost open list, and gives its items and the next index.
`items` are those so far of the innermost open list, last first, and `outer` those of the others.
-/
def list (text : ByteArray) (i : Nat) (items : List Sexp) (outer : List (List Sexp)) :
    (fuel : Nat) → Except String (List Sexp × Nat)
  | 0 => throw "a list is never closed"
  | fuel + 1 =>
    let i := skipBlanks text i
    if i ≥ text.size then throw "a list is never closed"
    else match charAt text i with
    | '(' => list text (i + 1) [] (items :: outer) fuel
    | ')' =>
      match outer with
      | [] => pure (items.reverse, i + 1)
      | parent :: outer => list text (i + 1) (.list items.reverse :: parent) outer fuel
    | '"' => list text ((stringEnd? text (i + 1)).getD text.size) (.string :: items) outer fuel
    | '|' =>
      let bar := skip (· != '|') text (i + 1)
      list text (bar + 1) (.symbol (slice text (i + 1) bar) :: items) outer fuel
    | _ =>
      let ends c := isSpace c || c == '(' || c == ')' || c == '"' || c == '|' || c == ';'
      let stop := skip (!ends ·) text i
      list text stop (token text i stop :: items) outer fuel

end Sworn.Reader
