import Statement.Sorts

/-!
# The operators on bit-vectors, their sorts and their meanings

The other operators of SMT-LIB are abbreviations, in `Statement/Reader/Words.lean`.
-/

namespace Sworn

inductive WordOp where
  | const (width value : Nat)
  | concat
  | extract (high low : Nat)
  | replicate (count : Nat)
  | not | neg | and | or | xor | add | sub | mul | udiv | urem | shl | lshr | ashr | ult | slt
  | toInt
  | ofInt (width : Nat)
  /-- Only certificates use it. -/
  | bit (index : Nat)
  deriving DecidableEq, Inhabited

def isWidth (width : Nat) : Bool := 1 ≤ width && width ≤ 1000000

def WordOp.accepts (op : WordOp) (sorts : List Ty) : Bool :=
  let w := (sorts.getD 0 .bool).width
  let v := (sorts.getD 1 .bool).width
  match op with
  | const width value => sorts.isEmpty && isWidth width && value >>> width == 0
  | concat => sorts == [.bits w, .bits v] && isWidth (w + v)
  | extract high low => sorts == [.bits w] && low ≤ high && high < w
  | replicate count => sorts == [.bits w] && isWidth (w * count)
  | not | neg | toInt => sorts == [.bits w]
  | ofInt width => sorts == [.int] && isWidth width
  | bit index => sorts == [.bits w] && index < w
  | _ => sorts == [.bits w, .bits w]

/-- The sort of an application whose first two arguments have the widths `w` and `v`. -/
def WordOp.result (op : WordOp) (w v : Nat) : Ty :=
  match op with
  | const width _ | ofInt width => .bits width
  | concat => .bits (w + v)
  | extract high low => .bits (high - low + 1)
  | replicate count => .bits (w * count)
  | ult | slt | bit _ => .bool
  | toInt => .int
  | _ => .bits w

structure Word where
  width : Nat
  bits : BitVec width

/-- What an operator on bit-vectors can give. -/
inductive Scalar where
  | bool (b : Bool)
  | int (n : Int)
  | bits {width : Nat} (x : BitVec width)

/-- The value on the words `first` and `second`, or for `ofInt` on the integer `n`. -/
def WordOp.meaning (op : WordOp) (first second : Word) (n : Int) : Scalar :=
  let w := first.width
  let a := first.bits
  let b := second.bits.setWidth w
  match op with
  | const width value => .bits (BitVec.ofNat width value)
  | concat => .bits (a ++ second.bits)
  | extract high low => .bits (a.extractLsb high low)
  | replicate count => .bits (a.replicate count)
  | not => .bits (~~~a)
  | neg => .bits (-a)
  | and => .bits (a &&& b)
  | or => .bits (a ||| b)
  | xor => .bits (a ^^^ b)
  | add => .bits (a + b)
  | sub => .bits (a - b)
  | mul => .bits (a * b)
  | udiv => .bits (if b = 0 then BitVec.allOnes w else a / b)
  | urem => .bits (if b = 0 then a else a % b)
  | shl => .bits (if b.toNat < w then a <<< b.toNat else 0)
  | lshr => .bits (a >>> b.toNat)
  | ashr => .bits (a.sshiftRight b.toNat)
  | ult => .bool (a.toNat < b.toNat)
  | slt => .bool (a.toInt < b.toInt)
  | toInt => .int a.toNat
  | ofInt width => .bits (BitVec.ofInt width n)
  | bit index => .bool (a.getLsbD index)

end Sworn
