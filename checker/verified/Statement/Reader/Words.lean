import Statement.Terms

/-! # The names of the operators on bit-vectors, and the abbreviations among them -/

namespace Sworn.Reader.Words

def un (op : WordOp) (s : Expr) : Expr := .app (.word op) [s]
def bin (op : WordOp) (s t : Expr) : Expr := .app (.word op) [s, t]
def const (w value : Nat) : Expr := .app (.word (.const w value)) []
def not (p : Expr) : Expr := .app .not [p]
def and (p q : Expr) : Expr := .app .and [p, q]
def xor (p q : Expr) : Expr := .app .xor [p, q]
def eq (s t : Expr) : Expr := .app .eq [s, t]
def ite (p s t : Expr) : Expr := .app .ite [p, s, t]

/-! Below, `w` is the width of `s`. -/

def ones (w : Nat) := const w (2 ^ w - 1)
def least (w : Nat) := const w (2 ^ (w - 1))
def negative (w : Nat) (s : Expr) := bin .slt s (const w 0)
def abs (w : Nat) (s : Expr) := ite (negative w s) (un .neg s) s
def zeroExtend (k : Nat) (s : Expr) := if k = 0 then s else bin .concat (const k 0) s
def signExtend (w k : Nat) (s : Expr) :=
  if k = 0 then s else bin .concat (un (.replicate k) (un (.extract (w - 1) (w - 1)) s)) s
def rotateLeft (w k : Nat) (s : Expr) :=
  if k % w = 0 then s
  else bin .concat (un (.extract (w - 1 - k % w) 0) s) (un (.extract (w - 1) (w - k % w)) s)

def unary (w : Nat) (s : Expr) : String → (indices : List Nat) → Option Expr
  | "bvnot", [] => un .not s
  | "bvneg", [] => un .neg s
  | "extract", [high, low] => un (.extract high low) s
  | "repeat", [count] => un (.replicate count) s
  | "zero_extend", [k] => zeroExtend k s
  | "sign_extend", [k] => signExtend w k s
  | "rotate_left", [k] => rotateLeft w k s
  | "rotate_right", [k] => rotateLeft w (w - k % w) s
  | "bvredand", [] => ite (eq s (ones w)) (const 1 1) (const 1 0)
  | "bvredor", [] => ite (eq s (const w 0)) (const 1 0) (const 1 1)
  | "bvnego", [] => eq s (least w)
  | "ubv_to_int", [] | "bv2nat", [] | "bv2int", [] | "bv2int", [_] => un .toInt s
  | "sbv_to_int", [] =>
    ite (negative w s) (.app .sub [un .toInt s, .app (.integer (2 ^ w)) []]) (un .toInt s)
  | "concat", [] | "bvand", [] | "bvor", [] | "bvxor", [] | "bvadd", [] | "bvmul", [] => s
  | _, _ => none

/-- The binary operators that take more arguments by nesting to the left. -/
def nesting : List String :=
  ["concat", "bvand", "bvor", "bvxor", "bvxnor", "bvadd", "bvsub", "bvmul"]

def binary (w : Nat) (s t : Expr) (name : String) : Option Expr :=
  let rotate (first second : WordOp) :=
    let r := bin .urem t (const w w)
    bin .or (bin first s r) (bin second s (bin .sub (const w w) r))
  let signsDiffer (_ : Unit) := xor (negative w s) (negative w t)
  let srem (_ : Unit) :=
    let u := bin .urem (abs w s) (abs w t)
    ite (negative w s) (un .neg u) u
  let umulo (_ : Unit) :=
    let product := bin .mul (zeroExtend w s) (zeroExtend w t)
    not (eq (un (.extract (2 * w - 1) w) product) (const w 0))
  let signedProduct (_ : Unit) := bin .mul (signExtend w w s) (signExtend w w t)
  match name with
  | "concat" => bin .concat s t
  | "bvand" => bin .and s t
  | "bvor" => bin .or s t
  | "bvxor" => bin .xor s t
  | "bvadd" => bin .add s t
  | "bvsub" => bin .sub s t
  | "bvmul" => bin .mul s t
  | "bvudiv" => bin .udiv s t
  | "bvurem" => bin .urem s t
  | "bvshl" => bin .shl s t
  | "bvlshr" => bin .lshr s t
  | "bvashr" => bin .ashr s t
  | "bvult" | "bvusubo" => bin .ult s t
  | "bvugt" => bin .ult t s
  | "bvule" => not (bin .ult t s)
  | "bvuge" => not (bin .ult s t)
  | "bvslt" => bin .slt s t
  | "bvsgt" => bin .slt t s
  | "bvsle" => not (bin .slt t s)
  | "bvsge" => not (bin .slt s t)
  | "bvnand" => un .not (bin .and s t)
  | "bvnor" => un .not (bin .or s t)
  | "bvxnor" => un .not (bin .xor s t)
  | "bvcomp" => ite (eq s t) (const 1 1) (const 1 0)
  | "ext_rotate_left" => rotate .shl .lshr
  | "ext_rotate_right" => rotate .lshr .shl
  | "bvsdiv" =>
    let q := bin .udiv (abs w s) (abs w t)
    ite (signsDiffer ()) (un .neg q) q
  | "bvsrem" => srem ()
  | "bvsmod" =>
    let r := srem ()
    ite (and (signsDiffer ()) (not (eq r (const w 0)))) (bin .add r t) r
  | "bvuaddo" => bin .ult (un .not s) t
  | "bvsaddo" =>
    and (eq (negative w s) (negative w t)) (xor (negative w s) (negative w (bin .add s t)))
  | "bvssubo" => and (signsDiffer ()) (xor (negative w s) (negative w (bin .sub s t)))
  | "bvumulo" => umulo ()
  | "bvumul_noovfl" => not (umulo ())
  | "bvsmulo" =>
    let p := signedProduct ()
    not (eq p (signExtend w w (un (.extract (w - 1) 0) p)))
  | "bvsdivo" => and (eq s (least w)) (eq t (ones w))
  | "bvsmul_noovfl" => bin .slt (signedProduct ()) (const (2 * w) (2 ^ (w - 1)))
  | "bvsmul_noudfl" =>
    not (bin .slt (signedProduct ()) (const (2 * w) (2 ^ (2 * w) - 2 ^ (w - 1))))
  | _ => none

end Sworn.Reader.Words
