import Statement.Terms

/-!
# What sorts, operators and terms mean

`Real` is any ordered field with a floor, so the real numbers are one case and the rationals
another. A declared sort is any non-empty type, and an array is any function.
-/

namespace Sworn
open Lean.Grind Std

/-- The sets that a model gives to `Real` and to the declared sorts. -/
structure Universe where
  Real : Type
  [field : Field Real]
  [le : LE Real]
  [lt : LT Real]
  [lawful : LawfulOrderLT Real]
  [linear : IsLinearOrder Real]
  [ordered : OrderedRing Real]
  [decideLe : DecidableLE Real]
  [decideLt : DecidableLT Real]
  [decideEq : DecidableEq Real]
  floor : Real → Int
  floor_le : ∀ x, field.intCast.intCast (floor x) ≤ x
  lt_floor : ∀ x, x < field.intCast.intCast (floor x) + 1
  Element : Ty → Type
  element : ∀ sort, Element sort

attribute [instance] Universe.field Universe.le Universe.lt Universe.lawful Universe.linear
  Universe.ordered Universe.decideLe Universe.decideLt Universe.decideEq

instance (U : Universe) : IntCast U.Real := Ring.intCast

/-- The set that a sort stands for. -/
def Universe.Set (U : Universe) : Ty → Type
  | .bool => Bool
  | .int => Int
  | .real => U.Real
  | .bits width => BitVec width
  | .array index element => U.Set index → U.Set element
  | .declared position => U.Element (.declared position)
  | .apply constructor argument => U.Element (.apply constructor argument)

def Universe.any (U : Universe) : (sort : Ty) → U.Set sort
  | .bool => false
  | .int => (0 : Int)
  | .real => (0 : U.Real)
  | .bits width => 0#width
  | .array _ element => fun _ => U.any element
  | .declared _ | .apply .. => U.element _

/-- A member of some sort's set. -/
structure Value (U : Universe) where
  sort : Ty
  member : U.Set sort

variable {U : Universe}

namespace Value

def bool (b : Bool) : Value U := ⟨.bool, b⟩
def int (n : Int) : Value U := ⟨.int, n⟩
def real (x : U.Real) : Value U := ⟨.real, x⟩
def bits {width : Nat} (x : BitVec width) : Value U := ⟨.bits width, x⟩
def array (index element : Ty) (f : U.Set index → U.Set element) : Value U :=
  ⟨.array index element, f⟩

instance : Inhabited (Value U) := ⟨bool false⟩

/-- The value as a member of `sort`. In a well-sorted term the sorts always agree. -/
def as (v : Value U) (sort : Ty) : U.Set sort :=
  if same : v.sort = sort then same ▸ v.member else U.any sort

def toBool (v : Value U) : Bool := v.as .bool
def toInt (v : Value U) : Int := v.as .int
/-- An `Int` or a `Real` as a real number. -/
def toReal (v : Value U) : U.Real := if v.sort = .int then (v.toInt : U.Real) else v.as .real
def toWord (v : Value U) : Word := ⟨v.sort.width, v.as (.bits v.sort.width)⟩
def toFunction (v : Value U) (index element : Ty) : U.Set index → U.Set element :=
  v.as (.array index element)

def ofScalar : Scalar → Value U
  | .bool b => bool b
  | .int n => int n
  | .bits x => bits x

end Value

/-- The meanings of the declared symbols, and of the three divisions by zero. -/
structure Model (U : Universe) where
  symbol : (position : Nat) → (range : Ty) → List (Value U) → U.Set range
  divideByZero : U.Real → U.Real
  divByZero : Int → Int
  modByZero : Int → Int

/-- What no program can compute for every array. With it apart, tests can run `Op.meaning`. -/
structure Oracle (U : Universe) where
  equal : Value U → Value U → Bool
  diff : (index element : Ty) → (f g : U.Set index → U.Set element) → U.Set index

open Classical in
/-- Equality, and an index at which two arrays differ if there is one. -/
noncomputable def Oracle.exact : Oracle U where
  equal a b := a = b
  diff index _ f g := if differ : ∃ i, f i ≠ g i then differ.choose else U.any index

def sum {α} [Add α] [OfNat α 0] (items : List α) : α := items.foldr (· + ·) 0
def product {α} [Mul α] [OfNat α 1] (items : List α) : α := items.foldr (· * ·) 1
def difference {α} [Add α] [Sub α] [Neg α] [OfNat α 0] : List α → α
  | [] => 0
  | [a] => -a
  | a :: rest => a - sum rest

/-- Lean's `%` on `Int` is Euclidean, as `mod` is. So is its `/`, for `div`. -/
def Model.mod (M : Model U) (a b : Int) : Int := if b = 0 then M.modByZero a else a % b

/-- The value of an operator on the values of its arguments. -/
def Op.meaning (oracle : Oracle U) (M : Model U) (op : Op) (args : List (Value U)) : Value U :=
  let a := args.getD 0 default
  let b := args.getD 1 default
  let c := args.getD 2 default
  let numeric (onInts : List Int → Int) (onReals : List U.Real → U.Real) : Value U :=
    if a.sort = .int then .int (onInts (args.map (·.toInt)))
    else .real (onReals (args.map (·.toReal)))
  let index := a.sort.index
  let element := a.sort.element
  match op with
  | .symbol position _ range => ⟨range, M.symbol position range args⟩
  | .parameter _ sort => ⟨sort, U.any sort⟩
  | .integer n => .int n
  | .rational q => .real ((q.num : U.Real) / ((q.den : Int) : U.Real))
  | .true => .bool .true
  | .false => .bool .false
  | .not => .bool (!a.toBool)
  | .and => .bool (args.all (·.toBool))
  | .or => .bool (args.any (·.toBool))
  | .implies => .bool (!args.dropLast.all (·.toBool) || (args.getLastD default).toBool)
  | .xor => .bool (a.toBool != b.toBool)
  | .eq => .bool (chain oracle.equal args)
  | .distinct => .bool (args.Pairwise (oracle.equal · · = .false))
  | .ite => if a.toBool then b else c
  | .add => numeric sum sum
  | .sub => numeric difference difference
  | .mul => numeric product product
  | .divide => .real (if b.toReal = 0 then M.divideByZero a.toReal else a.toReal / b.toReal)
  | .div => .int (if b.toInt = 0 then M.divByZero a.toInt else a.toInt / b.toInt)
  | .mod => .int (M.mod a.toInt b.toInt)
  | .rem => .int (if 0 ≤ b.toInt then M.mod a.toInt b.toInt else -M.mod a.toInt b.toInt)
  | .abs => if 0 ≤ a.toReal then a else numeric difference difference
  | .le => .bool (chain (·.toReal ≤ ·.toReal) args)
  | .lt => .bool (chain (·.toReal < ·.toReal) args)
  | .ge => .bool (chain (·.toReal ≥ ·.toReal) args)
  | .gt => .bool (chain (·.toReal > ·.toReal) args)
  | .toReal => .real a.toReal
  | .toInt => .int (U.floor a.toReal)
  | .isInt => .bool ((U.floor a.toReal : U.Real) = a.toReal)
  | .divisible divisor => .bool (a.toInt % divisor = 0)
  | .select => ⟨element, a.toFunction index element (b.as index)⟩
  | .store => .array index element fun i =>
    if oracle.equal ⟨index, i⟩ b then c.as element else a.toFunction index element i
  | .const index element => .array index element fun _ => a.as element
  | .word op => .ofScalar (op.meaning a.toWord b.toWord a.toInt)
  | .opaque => a
  | .gate table => .bool (table.testBit (a.toBool.toNat + 2 * b.toBool.toNat + 4 * c.toBool.toNat))
  | .diff =>
    ⟨index, oracle.diff index element (a.toFunction index element) (b.toFunction index element)⟩

/-- The value of a term in a model. -/
def Terms.value (terms : Terms) (oracle : Oracle U) (M : Model U) (term : Nat) : Value U :=
  let node := terms.node term
  node.op.meaning oracle M <| node.args.toList.map fun arg =>
    if arg < term then terms.value oracle M arg else default

/-- Some model makes each of the formulas true. -/
def Terms.Satisfiable (terms : Terms) (formulas : List Nat) : Prop :=
  ∃ (U : Universe) (M : Model U), ∀ formula ∈ formulas, (terms.value .exact M formula).toBool

end Sworn
