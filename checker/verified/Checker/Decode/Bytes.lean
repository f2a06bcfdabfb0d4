import Checker.Build

/-!
# The certificate's numbers and lists

No proof is needed here or in `Records.lean`: whatever is decoded is only a claim.
-/

namespace Sworn.Decode

/-- One record, which ends at `stop`. -/
structure Frame where
  bytes : ByteArray
  stop : Nat

/-- Reads from a frame. The state is the index of the next byte. -/
abbrev Parse := ReaderT Frame (EStateM Failure Nat)

def malformed {α} : Parse α := throw (.rejected "the record is malformed")

/-- The number in the bytes before `stop`, low first, of which each gives `bits` bits. -/
def digits (bytes : ByteArray) (bits start stop : Nat) : Nat :=
  if stop ≤ start + 1 then bytes[start]!.toNat &&& (1 <<< bits - 1)
  else
    let middle := (start + stop) / 2
    digits bytes bits start middle + digits bytes bits middle stop <<< (bits * (middle - start))

/-- The index just past the varint at `i`, which is beyond `stop` if it is cut short. -/
def varintEnd (bytes : ByteArray) (i stop : Nat) : Nat :=
  if i < stop ∧ bytes[i]! ≥ 128 then varintEnd bytes (i + 1) stop else i + 1
termination_by stop - i

/-- The varint of at most nine bytes that lies between the indices. -/
def varint (bytes : ByteArray) (start stop : Nat) (value : UInt64 := 0) : UInt64 :=
  if start < stop then
    varint bytes start (stop - 1) (value <<< 7 ||| (bytes[stop - 1]! &&& 127).toUInt64)
  else value

def wideNumber (first : UInt8) : Parse Nat := fun frame i =>
  let stop := i + 2 ^ (first.toNat - 250)
  let value := digits frame.bytes 8 i stop
  if first ≤ 253 && stop ≤ frame.stop && value >>> 32 == 0 then .ok value stop else malformed frame i

/-- A `u32`, a tag or a count. -/
@[inline] def number : Parse Nat := fun frame i =>
  let first := frame.bytes[i]!
  if i + 3 ≤ frame.stop && first == 251 then
    .ok (frame.bytes[i + 1]!.toNat + 256 * frame.bytes[i + 2]!.toNat) (i + 3)
  else if i ≥ frame.stop then malformed frame i
  else if first < 251 then .ok first.toNat (i + 1)
  else wideNumber first frame (i + 1)

def byte : Parse Nat := fun frame i =>
  if i < frame.stop then .ok frame.bytes[i]!.toNat (i + 1) else malformed frame i

def bool : Parse Bool := do
  match ← byte with
  | 0 => pure false
  | 1 => pure true
  | _ => malformed

/-- A count of bytes, and what `read` makes of that many. -/
@[inline] def packed {α} (read : ByteArray → Nat → Nat → α) : Parse α := do
  let count ← number
  fun frame i =>
    if i + count ≤ frame.stop then .ok (read frame.bytes i (i + count)) (i + count)
    else malformed frame i

/-- Reads varints, and gives each to `next` with the id before it. `code` has `shift` bits so far. -/
@[specialize] def idsFrom (next : UInt32 → UInt32 → UInt32) (bytes : ByteArray) (i stop : Nat)
    (last : UInt32) (done : Array Nat) (code shift : UInt64 := 0) : Array Nat :=
  if i < stop then
    let byte := bytes[i]!
    let code := code ||| (byte &&& 127).toUInt64 <<< shift
    if byte < 128 then
      let id := next last (min code 0xffffffff).toUInt32
      idsFrom next bytes (i + 1) stop id (done.push id.toNat) 0 0
    else if shift < 28 then idsFrom next bytes (i + 1) stop last done code (shift + 7)
    else done.push (next last 0xffffffff).toNat
  else if shift == 0 then done
  else done.push (next last 0xffffffff).toNat
termination_by stop - i

def ids : Parse (Array Nat) :=
  packed fun bytes i stop => idsFrom (fun _ id => id) bytes i stop 0 (.emptyWithCapacity (stop - i))

def chain (first : Nat) : Parse (Array Nat) :=
  packed fun bytes i stop =>
    idsFrom (fun last code => last + ((code >>> 1) ^^^ (0 - (code &&& 1)))) bytes i stop first.toUInt32
      (.emptyWithCapacity (stop - i))

def integersFrom (bytes : ByteArray) (i stop : Nat) (done : Array Int) : Option (Array Int) :=
  if i < stop then
    let length := varintEnd bytes i stop - i - 1
    if i + length ≥ stop then none
    else
      let next := i + length + 1
      let code := if length < 8 then (varint bytes i next).toNat else digits bytes 7 i next
      integersFrom bytes next stop (done.push (if code % 2 == 0 then .ofNat (code / 2) else .negSucc (code / 2)))
  else some done
termination_by stop - i

def integers : Parse (Array Int) := do
  (← packed (integersFrom · · · #[])).elim malformed pure

def integer : Parse Int := do
  let #[n] ← integers | malformed
  return n

def natural : Parse Nat := do
  let .ofNat n ← integer | malformed
  return n

def fraction : Parse Rat := do
  let numerator ← integer
  let denominator ← natural
  if denominator == 0 then malformed else return mkRat numerator denominator

/-- A count, and that many items. Each takes a byte, so a false count soon fails. -/
@[specialize] def many {α} (item : Parse α) : Parse (Array α) := do
  (← number).foldM (init := #[]) fun _ _ items => items.push <$> item

end Sworn.Decode
