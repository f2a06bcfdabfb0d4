/-! # Sorts -/

namespace Sworn

inductive Ty where
  | bool
  | int
  | real
  | bits (width : Nat)
  | array (index element : Ty)
  /-- The sort constructor that the command at this position declares. -/
  | declared (position : Nat)
  /-- A declared sort constructor on one more argument. -/
  | apply (constructor argument : Ty)
  deriving DecidableEq, Inhabited

def Ty.isNumeric : Ty → Bool | int | real => true | _ => false
def Ty.isBits : Ty → Bool | bits _ => true | _ => false
def Ty.isArray : Ty → Bool | array .. => true | _ => false
def Ty.index : Ty → Ty | array index _ => index | _ => bool
def Ty.element : Ty → Ty | array _ element => element | _ => bool
def Ty.width : Ty → Nat | bits width => width | _ => 0

end Sworn
