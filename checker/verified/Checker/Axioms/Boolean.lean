import Checker.Build

/-! # The axioms of the Boolean connectives, of chains, and of `distinct` and `ite` -/

namespace Sworn

instance : Coe Nat Expr := ⟨.term⟩

namespace Expr
abbrev not (p : Expr) : Expr := app .not [p]
abbrev eq (a b : Expr) : Expr := app .eq [a, b]
/-- `p` if `value` is true, and otherwise its negation. -/
def is (p : Expr) (value : Bool) : Expr := if value then p else p.not
end Expr

variable {F : Terms} {w : World F}

@[simp] theorem World.eval_is (p : Expr) (value) :
    (w.eval (p.is value)).toBool = ((w.eval p).toBool == value) := by
  cases value <;> simp [Expr.is, Op.meaning]

/-- If an axiom gives a clause, one of its formulas is true. -/
def World.Accepts (w : World F) : Option (List Expr) → Prop
  | none => True
  | some clause => ∃ formula ∈ clause, (w.eval formula).toBool

@[simp] theorem World.accepts_none : w.Accepts none := trivial
@[simp] theorem World.accepts_some {clause} :
    w.Accepts (some clause) ↔ ∃ formula ∈ clause, (w.eval formula).toBool := .rfl

theorem World.accepts_ite {c} [Decidable c] {yes no} (h : c → w.Accepts yes) (k : ¬c → w.Accepts no) :
    w.Accepts (if c then yes else no) := by split; exact h ‹_›; exact k ‹_›

def Op.isChain : Op → Bool
  | eq | le | lt | ge | gt => .true
  | _ => .false

theorem Op.chain_meaning {op : Op} (isChain : op.isChain) (w : World F) :
    ∃ relation, ∀ args, op.meaning .exact w.M args = .bool (chain relation args) := by
  cases op <;> first | contradiction | exact ⟨_, fun _ => rfl⟩

theorem chain_iff {α} {relation : α → α → Bool} {items : List α} : chain relation items ↔
    ∀ i (h : i + 1 < items.length), relation items[i] items[i + 1] := by
  fun_induction chain relation items
  case case1 a b rest ih =>
    rw [Bool.and_eq_true, ih]
    refine ⟨fun ⟨first, others⟩ i h => ?_, fun h => ⟨h 0 (by simp), fun i k => h (i + 1) (by simpa using k)⟩⟩
    cases i; exact first; exact others _ (by simpa using h)
  case case2 items h => rcases items with _ | ⟨_, _ | _⟩ <;> simp; exact (h _ _ _ rfl).elim

namespace Clauses

def part (t : Nat) (op : Op) (args : Array Nat) (i : Nat) : Option (List Expr) :=
  if h : i < args.size then
    match op with
    | .and => some [.not t, args[i]]
    | .or => some [t, .not args[i]]
    | .implies => some [t, .is args[i] (i + 1 < args.size)]
    | op =>
      if h : op.isChain ∧ 2 < args.size ∧ i + 1 < args.size then
        some [.not t, .app op [args[i], args[i + 1]]]
      else none
  else none

theorem part_sound {t op} {args : Array Nat} (is : w.Is t op args.toList) (i) :
    w.Accepts (part t op args i) := by
  obtain ⟨args⟩ := args
  have value := is.value
  unfold part; split <;> try trivial
  next bound =>
  have member : args[i] ∈ args := List.getElem_mem bound
  split
  · simp [value, Op.meaning]; grind
  · simp [value, Op.meaning]; grind
  · obtain rfl | ⟨front, last, rfl⟩ := args.eq_nil_or_concat; contradiction
    simp at bound
    by_cases h : i < front.length
    · simp [value, Op.meaning, h]; have := List.getElem_mem h; grind
    · obtain rfl : i = front.length := by omega
      simp [value, Op.meaning]; grind
  · split <;> try trivial
    next h =>
    obtain ⟨relation, meaning⟩ := Op.chain_meaning h.1 w
    have := fun k => (@chain_iff _ relation (args.map w.val)).1 k i (by simpa using h.2.2)
    simp [meaning, value]; simp [Op.meaning] at this ⊢; grind

def links (op : Op) : List Nat → List Expr
  | a :: b :: rest => .not (.app op [a, b]) :: links op (b :: rest)
  | _ => []

def pairs : List Nat → List Expr
  | [] => []
  | a :: rest => rest.map (fun b : Nat => .eq a b) ++ pairs rest

def whole (t : Nat) (op : Op) (args : List Nat) : Option (List Expr) :=
  match op with
  | .and => some (t :: args.map fun a : Nat => .not a)
  | .or => some (.not t :: args.map .term)
  | .implies =>
    some (.not t :: (args.dropLast.map fun a : Nat => .not a) ++ [.term (args.getLastD 0)])
  | .distinct => if args.length ^ 2 ≤ 2 ^ 25 + args.length then some (t :: pairs args) else none
  | op => if op.isChain ∧ 2 < args.length then some (t :: links op args) else none

theorem whole_sound {t op args} (is : w.Is t op args) : w.Accepts (whole t op args) := by
  have value := is.value
  have some_map (f : Nat → Expr) (args : List Nat) :
      (∃ e ∈ args.map f, (w.eval e).toBool) ↔ ∃ a ∈ args, (w.eval (f a)).toBool := by grind
  unfold whole; split
  · simp only [World.accepts_some, List.mem_cons, exists_eq_or_imp, some_map]
    simp [value, Op.meaning]; grind
  · simp only [World.accepts_some, List.mem_cons, exists_eq_or_imp, some_map]
    simp [value, Op.meaning]; grind
  · obtain rfl | ⟨front, last, rfl⟩ := args.eq_nil_or_concat; simpa [Op.accepts] using is.accepts
    simp only [World.accepts_some, List.cons_append, List.mem_cons, List.mem_append, or_and_right,
      exists_or, some_map]
    simp [value, Op.meaning]; grind
  · refine w.accepts_ite (fun _ => ?_) fun _ => trivial
    have (args : List Nat) : (args.map w.val).Pairwise (· ≠ ·) ∨ ∃ e ∈ pairs args, (w.eval e).toBool := by
      induction args with
      | nil => simp
      | cons a rest ih =>
        simp only [pairs, List.mem_append, or_and_right, exists_or, some_map]
        simp [Op.meaning]; grind
    simpa [value, Op.meaning] using this args
  · refine w.accepts_ite (fun h => ?_) fun _ => trivial
    obtain ⟨relation, meaning⟩ := Op.chain_meaning h.1 w
    have negated (v : Value w.U) : Op.not.meaning .exact w.M [v] = .bool !v.toBool := rfl
    have (args : List Nat) : chain relation (args.map w.val) ∨ ∃ e ∈ links op args, (w.eval e).toBool := by
      fun_induction links op args
      case case1 ih => simp [chain, negated, meaning] at ih ⊢; grind
      case case2 items h => rcases items with _ | ⟨_, _ | _⟩ <;> simp [chain]; exact (h _ _ _ rfl).elim
    simpa [value, meaning] using this args

def distinctPair (t : Nat) (op : Op) (args : Array Nat) (i j : Nat) : Option (List Expr) :=
  if h : op = .distinct ∧ i < j ∧ j < args.size then some [.not t, .not (.eq args[i] args[j])]
  else none

theorem distinctPair_sound {t op} {args : Array Nat} (is : w.Is t op args.toList) (i j) :
    w.Accepts (distinctPair t op args i j) := by
  unfold distinctPair; split <;> try trivial
  next h =>
  obtain ⟨rfl, less, bound⟩ := h
  have := fun k => (@List.pairwise_iff_getElem _ (· ≠ ·) (args.toList.map w.val)).1 k i j
    (by simp; omega) (by simpa) less
  simp [is.value, Op.meaning] at this ⊢; grind

/-- `sort` is that of the first argument. -/
def parity (t : Nat) (sort : Ty) (u v : Bool) : Op → List Nat → Option (List Expr)
  | .xor, [a, b] => some [.is a !u, .is b !v, .is t (u != v)]
  | .eq, [a, b] => if sort = .bool then some [.is a !u, .is b !v, .is t (u == v)] else none
  | _, _ => none

theorem parity_sound {t op args} (is : w.Is t op args) (u v) :
    w.Accepts (parity t (w.val (args.headD 0)).sort u v op args) := by
  have ⟨value, accepts⟩ := is
  unfold parity; split <;> try trivial
  · simp [value, Op.meaning]; grind
  next a b =>
    refine w.accepts_ite (fun isBool => ?_) fun _ => trivial
    simp [Op.accepts] at accepts isBool
    obtain ⟨x, ha⟩ := Value.exists_bool isBool
    obtain ⟨y, hb⟩ := Value.exists_bool (accepts.trans isBool)
    cases u <;> cases v <;> simp [value, Op.meaning, ha, hb] <;> grind

def iteValue (t : Nat) (sort : Ty) (c v : Bool) : Op → List Nat → Option (List Expr)
  | .ite, [p, a, b] =>
    if sort = .bool then some [.is p !c, .is (if c then a else b : Nat) !v, .is t v] else none
  | _, _ => none

theorem iteValue_sound {t op args} (is : w.Is t op args) (sort c v) :
    w.Accepts (iteValue t sort c v op args) := by
  have value := is.value
  unfold iteValue; split <;> try trivial
  refine w.accepts_ite (fun _ => ?_) fun _ => trivial
  cases c <;> simp [value, Op.meaning] <;> grind

def iteBranch (t : Nat) (c : Bool) : Op → List Nat → Option (List Expr)
  | .ite, [p, a, b] => some [.is p !c, .eq t (if c then a else b : Nat)]
  | _, _ => none

theorem iteBranch_sound {t op args} (is : w.Is t op args) (c) :
    w.Accepts (iteBranch t c op args) := by
  have value := is.value
  unfold iteBranch; split <;> try trivial
  cases c <;> simp [value, Op.meaning] <;> grind

end Clauses
end Sworn
