import Statement.Bag
import Statement.Words

/-!
# Operators and terms

A term is an index into a table of nodes, so that a shared subterm is stored once.
-/

namespace Sworn

/-- Whether the relation holds between each item and the next. -/
def chain {α} (relation : α → α → Bool) : List α → Bool
  | a :: b :: rest => relation a b && chain relation (b :: rest)
  | _ => true

inductive Op where
  /-- The function or constant that the command at this position declares. -/
  | symbol (position : Nat) (domain : List Ty) (range : Ty)
  /-- Stands in the body of a definition, until the reader expands it. -/
  | parameter (index : Nat) (sort : Ty)
  | integer (value : Int)
  | rational (value : Rat)
  | true | false | not | and | or | implies | xor | eq | distinct | ite
  | add | sub | mul | divide | div | mod | rem | abs | le | lt | ge | gt
  | toReal | toInt | isInt
  | divisible (divisor : Nat)
  | select | store
  | const (index element : Ty)
  | word (op : WordOp)
  /-- Only certificates use this and the next two, so no verdict rests on their meanings. -/
  | diff
  | opaque
  | gate (table : Nat)
  deriving DecidableEq, Inhabited

/-- Whether the operator applies to arguments of these sorts. -/
def Op.accepts (op : Op) (sorts : List Ty) : Bool :=
  let first := sorts.headD .bool
  match op with
  | symbol _ domain _ => sorts == domain
  | parameter .. | integer _ | rational _ | true | false => sorts.isEmpty
  | not => sorts == [.bool]
  | and | or => sorts.all (· == .bool)
  | implies => 2 ≤ sorts.length && sorts.all (· == .bool)
  | xor => sorts == [.bool, .bool]
  | eq | distinct => 2 ≤ sorts.length && sorts.all (· == first)
  | ite => sorts == [.bool, sorts.getD 1 .bool, sorts.getD 1 .bool]
  | add | sub | mul => first.isNumeric && sorts.all (· == first)
  | divide => sorts == [.real, .real]
  | div | mod | rem => sorts == [.int, .int]
  | abs | toReal => first.isNumeric && sorts == [first]
  | le | lt | ge | gt => 2 ≤ sorts.length && first.isNumeric && sorts.all (· == first)
  | toInt | isInt => sorts == [.real]
  | divisible divisor => 0 < divisor && sorts == [.int]
  | select => first.isArray && sorts == [first, first.index]
  | store => first.isArray && sorts == [first, first.index, first.element]
  | const _ element => sorts == [element]
  | word op => op.accepts sorts
  | diff => first.isArray && sorts == [first, first]
  | .opaque => (first == .bool || first.isBits) && sorts == [first]
  | gate _ => 1 ≤ sorts.length && sorts.length ≤ 3 && sorts.all (· == .bool)

/-- The sort of an application that the operator accepts. -/
def Op.result (op : Op) (sorts : List Ty) : Ty :=
  let first := sorts.headD .bool
  match op with
  | symbol _ _ sort | parameter _ sort => sort
  | true | false | not | and | or | implies | xor | eq | distinct => .bool
  | le | lt | ge | gt | isInt | divisible _ | gate _ => .bool
  | integer _ | div | mod | rem | toInt => .int
  | rational _ | divide | toReal => .real
  | add | sub | mul | abs | store | .opaque => first
  | ite => sorts.getD 1 .bool
  | select => first.element
  | const index element => .array index element
  | word op => op.result first.width (sorts.getD 1 .bool).width
  | diff => first.index

def Op.hash : Op → Nat
  | symbol n .. | parameter n _ | divisible n | gate n => mix 1 n
  | integer n => mix 2 n.natAbs
  | rational q => mix q.den q.num.natAbs
  | word (.const m n) | word (.extract m n) => mix m n
  | word (.bit n) => mix 3 n
  | word op => mix 4 op.ctorIdx
  | op => op.ctorIdx

structure Node where
  op : Op
  /-- Indices of earlier nodes. -/
  args : Array Nat
  sort : Ty

instance : Inhabited Node := ⟨.false, #[], .bool⟩

structure Terms where
  nodes : Array Node := #[]
  /-- Finds a node that is there already. It only saves room and time. -/
  index : Bag Nat := {}

@[inline] def Terms.node (terms : Terms) (term : Nat) : Node := terms.nodes[term]!

def Terms.sort (terms : Terms) (term : Nat) : Ty := (terms.node term).sort

def Terms.sorts (terms : Terms) (args : Array Nat) : List Ty :=
  args.foldr (terms.sort · :: ·) []

/-- Whether `op` on `args` is a term: the arguments exist, and their sorts fit. -/
def Terms.accepts (terms : Terms) (op : Op) (args : Array Nat) : Bool :=
  args.all (· < terms.nodes.size) && op.accepts (terms.sorts args)

/-- The term `op` on `args`, which is added if it is new. None if it is ill-sorted. -/
def Terms.make (terms : Terms) (op : Op) (args : Array Nat) : Option (Nat × Terms) :=
  let hash := args.foldl mix op.hash
  let isIt term := terms.nodes[term]?.any fun node => node.args == args && node.op == op
  match terms.index.find? hash isIt with
  | some term => some (term, terms)
  | none =>
    if terms.accepts op args then
      let node := ⟨op, args, op.result (terms.sorts args)⟩
      let ⟨nodes, index⟩ := terms
      some (nodes.size, ⟨nodes.push node, index.insert hash nodes.size⟩)
    else none

/-- A term to be built from terms that exist. -/
inductive Expr where
  | term (term : Nat)
  | app (op : Op) (args : List Expr)
  deriving Inhabited

mutual
def Terms.build (terms : Terms) : Expr → Option (Nat × Terms)
  | .term term => some (term, terms)
  | .app op args =>
    match terms.buildAll #[] args with
    | some (args, terms) => terms.make op args
    | none => none

def Terms.buildAll (terms : Terms) (built : Array Nat) : List Expr → Option (Array Nat × Terms)
  | [] => some (built, terms)
  | expr :: rest =>
    match terms.build expr with
    | some (term, terms) => terms.buildAll (built.push term) rest
    | none => none
end

end Sworn
