import Std.Data.HashMap
import Std.Data.HashSet
import Checker.Bits.Operators

/-! # The `blast` record: a literal has the value of its circuit -/

namespace Sworn
open Std Circuit

/-- For a word its bits, and for a formula its one literal. -/
abbrev Circuits := HashMap Nat (Array Nat)

def Ty.hasCircuit : Ty → Bool
  | bool | bits _ => true
  | _ => false

/-- The literals of the terms that `build` gives. -/
def literalsOf (build : Nat → Build Nat) : List Nat → Build (List Nat)
  | [] => pure []
  | i :: rest => return positive (← build i) :: (← literalsOf build rest)

/-- The circuit of a term that is not opened. -/
def closedCircuit (t : Nat) : Build (List Nat) := do
  match (← Build.node t).sort with
  | .bool => return [← Build.literal t]
  | .bits width => literalsOf (fun i => Build.make (.word (.bit i)) #[t]) (List.range width)
  | _ => noCircuit

/-- Whether the circuit is made from those of the arguments, of which the first has this sort. -/
def Node.opens (node : Node) (first : Ty) (isLeaf : Bool) : Bool :=
  match node.op with
  | .true | .false | .not | .word (.const ..) => true
  | .and | .or | .implies | .xor | .ite => !isLeaf
  | .eq => !isLeaf && node.args.size == 2 && first.hasCircuit
  | .word .toInt | .word (.ofInt _) | .word (.bit _) => false
  | .word _ => !isLeaf
  | _ => false

def Op.circuit : Op → List (List Nat) → Build (List Nat)
  | .true, _ => pure [0]
  | .false, _ => pure [1]
  | .not, [[a]] => pure [negate a]
  | .and, args => do return [← Circuit.fold Circuit.and 0 (args.map (·.headD 1))]
  | .or, args => do return [← Circuit.fold Circuit.or 1 (args.map (·.headD 1))]
  | .implies, args => do
    let args := args.map (·.headD 1)
    return [← Circuit.fold Circuit.or 1 (args.dropLast.map negate ++ [args.getLastD 1])]
  | .xor, [[a], [b]] => do return [← Circuit.xor a b]
  | .ite, [[c], as, bs] => zip (Circuit.ite c) as bs
  | .eq, [as, bs] => if as.isEmpty then noCircuit else do return [← equal as bs]
  | .word (.const width value), _ => pure ((List.range width).map fun i => (!value.testBit i).toNat)
  | .word .concat, [as, bs] => pure (bs ++ as)
  | .word op, [as] => unary as op
  | .word op, [as, bs] => binary as bs op
  | _, _ => noCircuit

@[specialize] def circuitsOf (circuit : Circuits → Nat → Build (Array Nat × Circuits))
    (known : Circuits) : List Nat → Build (List (List Nat) × Circuits)
  | [] => pure ([], known)
  | t :: rest => do
    let (first, known) ← circuit known t
    let (others, known) ← circuitsOf circuit known rest
    return (first.toList :: others, known)

/-- Within Lean's stack. Opaque, so that the kernel never counts it down. -/
opaque maxNesting : Nat := 1000001

def circuit (leaves : HashSet Nat) : (depth : Nat) → Circuits → Nat → Build (Array Nat × Circuits)
  | 0, _, _ => Build.reject "a term is nested too deeply for its circuit"
  | depth + 1, known, t =>
    match known[t]? with
    | some bits => pure (bits, known)
    | none => do
      let node ← Build.node t
      let first := node.args.getD 0 0
      let isLeaf := leaves.contains t
      let remember (known : Circuits) (bits : List Nat) :=
        let bits := bits.toArray
        pure (bits, known.insert t bits)
      if node.opens (← Build.look (·.terms.sort first)) isLeaf then
        let (args, known) ← circuitsOf (circuit leaves depth) known node.args.toList
        remember known (← node.op.circuit args)
      else remember known (← closedCircuit (if !isLeaf && node.op == .opaque then first else t))

/-- The circuit of a literal. That of a `bit` term is a bit of its word's. -/
def literalCircuit (leaves : HashSet Nat) (known : Circuits) (literal : Nat) : Build (Nat × Circuits) :=
  if literal < 2 then pure (literal, known) else do
    let node ← Build.node (atom literal)
    let (t, i) := match node.op with
      | .word (.bit i) => (node.args.getD 0 0, i)
      | _ => (atom literal, 0)
    Build.check "a literal is no formula" (node.sort == .bool)
    let (bits, known) ← circuit leaves maxNesting known t
    return (if literal % 2 = 1 then negate (bits.getD i 1) else bits.getD i 1, known)

/-- Only the circuits that are made with no leaves are kept. -/
def Circuits.blast (known : Circuits) (clause leaves : Array Nat) : Build Circuits := do
  let first ← Build.need "the clause is empty" clause[0]?
  let accept (c : Nat) :=
    Build.check "the clause does not hold its first literal's circuit negated" (c == 0 || clause.contains (negate c))
  if leaves.isEmpty then
    let (c, known) ← literalCircuit {} known first
    accept c; pure known
  else
    accept (← literalCircuit (.ofArray leaves) {} first).1; pure known

variable {F : Terms} {w : World F}

def Value.bools {U} (v : Value U) : List Bool :=
  if v.sort = .bool then [v.toBool] else bitsOf v.toWord.bits

@[simp] theorem Value.bools_bool {U} (b) : (bool b : Value U).bools = [b] := by simp [bools]
@[simp] theorem Value.bools_bits {U n} (x : BitVec n) : (bits x : Value U).bools = bitsOf x := by
  rw [bools, if_neg (by simp), toWord_bits]
theorem Value.bools_ofScalar {U} (x : Scalar) : (ofScalar x : Value U).bools = x.bools := by
  cases x <;> first | rfl | exact bools_bits _

theorem Value.length_bools {U} (v : Value U) :
    v.bools.length = if v.sort = .bool then 1 else v.sort.width := by
  unfold bools; split; rfl; exact length_bitsOf

theorem Value.head_bools {U} {v : Value U} (isBool : v.sort = .bool) : v.bools = [v.toBool] := if_pos isBool

theorem Value.bools_inj {U} {a b : Value U} (same : b.sort = a.sort) (some : a.bools ≠ []) :
    a.bools = b.bools ↔ a = b := by
  have wide := mt List.eq_nil_of_length_eq_zero some
  rw [length_bools] at wide
  cases sort : a.sort <;> simp [sort, Ty.width] at wide
  · rw [eq_bool sort, eq_bool (same.trans sort)]; simp
  · obtain ⟨x, rfl⟩ := exists_bits sort
    obtain ⟨y, rfl⟩ := exists_bits same
    simp [bitsOf_inj]

/-- The literals have the values of the term's bits. -/
abbrev World.Spells (w : World F) (t : Nat) (bits : List Nat) : Prop := bits.map w.holds = (w.val t).bools

theorem literalsOf_sound {build} {f : Nat → Bool} (each : ∀ i, Yields F (build i) fun t => (w.val t).toBool = f i) :
    ∀ indices, Yields F (literalsOf build indices) (·.map w.holds = indices.map f)
  | [] => .pure rfl
  | i :: rest => (each i).bind fun _ h => (literalsOf_sound each rest).bind fun _ k => .pure (by simp [h, k])

theorem closedCircuit_sound (w : World F) (t) : Yields F (closedCircuit t) (w.Spells t) := by
  refine Yields.node.bind fun node found => ?_
  have sort := w.sort_of found
  split
  next isBool =>
    refine (Yields.literal w).bind fun _ h => .pure ?_
    rw [World.Spells, Value.head_bools (sort.trans isBool), ← h]; rfl
  next isWord =>
    obtain ⟨x, value⟩ := Value.exists_bits (sort.trans isWord)
    rw [show w.Spells t = (·.map w.holds = bitsOf x) by unfold World.Spells; rw [value, Value.bools_bits]]
    exact literalsOf_sound (fun i => (Yields.make w).imp fun _ is => by simp [is.value, value, WordOp.meaning]) _
  next => exact .reject

theorem Op.circuit_sound {t op args} {bits : List (List Nat)} (is : w.Is t op args)
    (known : bits.map (·.map w.holds) = args.map fun a => (w.val a).bools) :
    Yields F (op.circuit bits) (w.Spells t) := by
  have ⟨value, accepts⟩ := is
  have heads (isBool : ∀ a ∈ args, (w.val a).sort = .bool) :
      (bits.map (·.headD 1)).map w.holds = (args.map w.val).map (·.toBool) := by
    have := congrArg (·.map (·.headD Bool.false)) known
    simp only [List.map_map] at this ⊢
    refine (List.map_congr_left fun bits _ => by cases bits <;> simp).trans
      (this.trans (List.map_congr_left fun a m => by simp [Value.head_bools (isBool a m)]))
  unfold World.Spells Op.circuit; split <;> try exact .reject
  case h_1 | h_2 => exact .pure (by simp [value, meaning])
  case h_3 =>
    obtain _ | ⟨a, _ | _⟩ := args <;> simp [Op.accepts] at accepts
    simp [Value.head_bools accepts] at known
    exact .pure (by simp [value, meaning, known])
  case h_4 =>
    refine (all_sound w _).bind fun _ h => .pure ?_
    rw [heads (by simpa [Op.accepts] using accepts)] at h; simp [value, meaning, h, Function.comp_def]
  case h_5 =>
    refine (any_sound w _).bind fun _ h => .pure ?_
    rw [heads (by simpa [Op.accepts] using accepts)] at h; simp [value, meaning, h, Function.comp_def]
  case h_6 =>
    refine (any_sound w _).bind fun _ h => .pure ?_
    have heads := heads (by simp [Op.accepts] at accepts; exact accepts.2)
    generalize bits.map (·.headD 1) = literals at h heads
    have last := congrArg (·.getLastD (w.holds 1)) heads
    rw [List.getLastD_map, w.holds_one, ← Value.toBool_default (U := w.U), List.getLastD_map] at last
    rw [List.map_append, map_negate, List.map_dropLast, heads, ← List.map_dropLast] at h
    simp only [value, meaning, Value.bools_bool, List.map, h, last, List.any_append, List.any_map,
      List.not_all_eq_any_not, List.any_cons, List.any_nil, Bool.or_false]
    rfl
  case h_7 =>
    obtain _ | ⟨a, _ | ⟨b, _ | _⟩⟩ := args <;> simp [Op.accepts] at accepts
    simp [Value.head_bools, accepts] at known
    exact (xor_sound w ..).bind fun _ h => .pure (by simp [value, meaning, known, h])
  case h_8 as bs =>
    obtain _ | ⟨c, _ | ⟨a, _ | ⟨b, _ | _⟩⟩⟩ := args <;> simp [Op.accepts] at accepts
    simp [Value.head_bools accepts.1] at known
    refine (select_sound w _ ?_).imp fun _ h => by simp [h, value, meaning, known, apply_ite Value.bools]
    rw [← List.length_map w.holds, known.2.1, ← List.length_map w.holds, known.2.2, Value.length_bools,
      Value.length_bools, accepts.2]
  case h_9 as bs =>
    obtain _ | ⟨a, _ | ⟨b, _ | _⟩⟩ := args <;> simp at known
    simp [Op.accepts] at accepts
    refine .ite (fun _ => .reject) fun some => (equal_sound w ?_).bind fun _ h => .pure ?_
    · rw [← List.length_map w.holds, known.1, ← List.length_map w.holds, known.2, Value.length_bools,
        Value.length_bools, accepts]
    rw [known.1, known.2, Value.bools_inj accepts (by simpa [← known.1] using some), ← Oracle.exact_equal] at h
    simp [value, meaning_eq, Bool.eq_iff_iff.2 h]
  case h_10 width n =>
    refine .pure ?_
    rw [value, meaning_word, Value.bools_bits]
    refine eq_bitsOf (by simp) fun i h => ?_
    have : i < width := by simpa using h
    rw [BitVec.getLsbD_ofNat]; cases bit : n.testBit i <;> simp [bit, this]
  case h_11 =>
    obtain _ | ⟨a, _ | ⟨b, _ | _⟩⟩ := args <;> simp at known
    obtain ⟨_, _, x, y, ha, hb⟩ := is.concat
    exact .pure (by simp [value, ha, hb, known, WordOp.meaning, bitsOf_append])
  case h_12 op as _ =>
    obtain _ | ⟨a, _ | _⟩ := args <;> simp at known
    by_cases other : ∃ width, op = .ofInt width
    · obtain ⟨_, rfl⟩ := other; exact .reject
    obtain ⟨_, x, ha⟩ := is.word fun _ h => other ⟨_, h⟩
    exact (unary_sound (x := x) (by simpa [ha] using known) op (by simpa [ha, Op.accepts] using accepts)).imp fun _ h => by
      simp [h, value, ha, Value.bools_ofScalar]
  case h_13 op as bs _ isOther =>
    obtain _ | ⟨a, _ | ⟨b, _ | _⟩⟩ := args <;> simp at known
    obtain ⟨_, x, y, ha, hb⟩ := is.words isOther
    simp only [ha, hb, Value.bools_bits] at known
    exact (binary_sound known.1 known.2 op).imp fun _ h => by simp [h, value, ha, hb, Value.bools_ofScalar]

def Circuits.Sound (known : Circuits) (w : World F) : Prop :=
  ∀ t (bits : Array Nat), known[t]? = some bits → w.Spells t bits.toList

theorem Circuits.Sound.empty : Sound {} w := by simp [Sound]

theorem circuit_sound {known : Circuits} (sound : known.Sound w) (leaves depth t) :
    Yields F (circuit leaves depth known t) fun (bits, known) => w.Spells t bits.toList ∧ known.Sound w := by
  induction depth generalizing known t with
  | zero => exact .reject
  | succ depth ih =>
    have all (args) : ∀ {known : Circuits}, known.Sound w → Yields F (circuitsOf (circuit leaves depth) known args)
        fun (bits, known) => bits.map (·.map w.holds) = args.map (fun a => (w.val a).bools) ∧ known.Sound w := by
      induction args with
      | nil => exact fun sound => .pure ⟨rfl, sound⟩
      | cons a rest others =>
        exact fun sound => (ih sound a).bind fun _ ⟨first, sound⟩ => (others sound).bind fun _ ⟨rest, sound⟩ =>
          .pure ⟨by rw [List.map, first, rest]; rfl, sound⟩
    have remember {known : Circuits} {bits} (sound : known.Sound w) (h : w.Spells t bits) :
        Circuits.Sound (known.insert t bits.toArray) w := fun s _ found => by
      rw [HashMap.getElem?_insert] at found; split at found
      · cases found; exact eq_of_beq ‹_› ▸ h
      · exact sound s _ found
    rw [circuit]; split
    · exact .pure ⟨sound _ _ ‹_›, sound⟩
    refine Yields.node.bind fun node found => .skip fun _ => .ite (fun _ => ?_) fun _ => ?_
    · exact (all _ sound).bind fun _ ⟨args, sound⟩ =>
        (Op.circuit_sound (w.is found) args).bind fun _ h => .pure ⟨h, remember sound h⟩
    refine (closedCircuit_sound w _).bind fun bits h => ?_
    suffices w.Spells t bits from .pure ⟨this, remember sound this⟩
    split at h <;> try exact h
    next isOpaque =>
    have is := w.is found
    rw [eq_of_beq (Bool.and_eq_true_iff.1 isOpaque).2] at is
    obtain ⟨_, ⟨_ | ⟨a, _⟩⟩, _⟩ := node
    · simpa [Op.accepts] using is.accepts
    · rw [World.Spells, is.value]; exact h

theorem literalCircuit_sound {known : Circuits} (sound : known.Sound w) (leaves literal) :
    Yields F (literalCircuit leaves known literal) fun (c, known) => w.holds c = w.holds literal ∧ known.Sound w := by
  refine .ite (fun _ => .pure ⟨rfl, sound⟩) fun large => Yields.node.bind fun node found => ?_
  split
  next t i chosen =>
  refine Yields.check.bind fun _ isBool => (circuit_sound sound ..).bind fun (bits, _) ⟨spells, sound⟩ =>
    .pure ⟨?_, sound⟩
  have bit : w.holds (bits.getD i 1) = (w.val t).bools[i]?.getD false := by
    rw [← spells, Array.getD_eq_getD_getElem?, List.getElem?_map, Array.getElem?_toList]
    cases bits[i]? <;> simp
  have : (w.val t).bools[i]?.getD false = (w.val (atom literal)).toBool := by
    split at chosen <;> cases chosen
    next isBit =>
      have is := isBit ▸ w.is found
      obtain ⟨_, ⟨_ | ⟨a, _ | _⟩⟩, _⟩ := node <;> have accepts := is.accepts <;>
        simp [Op.accepts, WordOp.accepts] at accepts
      obtain ⟨_, x, ha⟩ := is.word
      simp [is.value, ha, WordOp.meaning]
    next => rw [Value.head_bools ((w.sort_of found).trans (eq_of_beq isBool))]; rfl
  rw [w.holds_atom (Nat.le_of_not_lt large), ← this, ← bit]
  rcases Nat.mod_two_eq_zero_or_one literal with e | e <;> simp [e]

theorem Circuits.Sound.blast {known : Circuits} (sound : known.Sound w) (clause leaves) :
    Yields F (known.blast clause leaves) fun known => w.Satisfies clause ∧ known.Sound w := by
  refine Yields.need.bind fun first found => ?_
  have accept {c} (same : w.holds c = w.holds first) (h : (c == 0 || clause.contains (negate c)) = true) :
      w.Satisfies clause := by
    cases holds : w.holds first
    case true => exact ⟨first, Array.mem_of_getElem? found, holds⟩
    simp only [Bool.or_eq_true, beq_iff_eq, Array.contains_iff_mem] at h
    obtain rfl | member := h
    · simp [holds] at same
    · exact ⟨_, member, by simp [same, holds]⟩
  exact .ite
    (fun _ => (literalCircuit_sound sound ..).bind fun _ ⟨same, sound⟩ =>
      Yields.check.bind fun _ h => .pure ⟨accept same h, sound⟩)
    fun _ => (literalCircuit_sound (w := w) .empty ..).bind fun _ ⟨same, _⟩ =>
      Yields.check.bind fun _ h => .pure ⟨accept same h, sound⟩

end Sworn
