import Checker.Build

/-!
# Canonical gates

Two gates are one term exactly if they are the same function of the same atoms. The atoms are in
descending order, and a missing one is the literal `false`.
-/

namespace Sworn

/-- `Bool.toNat`, with no call and no branch. -/
@[inline] def digit (b : Bool) : Nat := b.toUInt8.toNat

@[inline] def entry (table : Nat) (x y z : Bool) : Bool :=
  1 &&& (table >>> (digit x + 2 * digit y + 4 * digit z)) != 0

theorem entry_eq (table x y z) : entry table x y z = table.testBit (x.toNat + 2 * y.toNat + 4 * z.toNat) := by
  cases x <;> cases y <;> cases z <;> rfl

@[inline] def tabulate (f : Bool → Bool → Bool → Bool) : Nat :=
  digit (f false false false) + 2 * digit (f true false false) + 4 * digit (f false true false) +
  8 * digit (f true true false) + 16 * digit (f false false true) + 32 * digit (f true false true) +
  64 * digit (f false true true) + 128 * digit (f true true true)

@[simp] theorem entry_tabulate (f x y z) : entry (tabulate f) x y z = f x y z := by
  have table : ∀ a b c d e f g h x y z : Bool,
      entry (digit a + 2 * digit b + 4 * digit c + 8 * digit d + 16 * digit e + 32 * digit f +
        64 * digit g + 128 * digit h) x y z =
      bif z then bif y then bif x then h else g else bif x then f else e
      else bif y then bif x then d else c else bif x then b else a := by decide +kernel
  rw [tabulate, table]; cases x <;> cases y <;> cases z <;> rfl

/-- A function of three literals. -/
structure Gate where
  table : Nat
  (a b c : Nat)

/-- The positive literal of the same atom, or `false` for a constant. -/
@[inline] def unsigned (literal : Nat) : Nat := if literal < 2 then 1 else literal - literal % 2

/-- The value of a literal when the atoms `p` and `q` have the values `x` and `y`, and others `z`. -/
@[inline] def valueAt (p q : Nat) (x y z : Bool) (literal : Nat) : Bool :=
  (if literal < 2 then true else if unsigned literal = p then x else if unsigned literal = q then y else z)
    ^^ literal % 2 == 1

/-- The table over the atoms `p` and `q` and a third. -/
@[noinline] def Gate.tableOn (gate : Gate) (p q : Nat) : Nat :=
  tabulate fun x y z =>
    entry gate.table (valueAt p q x y z gate.a) (valueAt p q x y z gate.b) (valueAt p q x y z gate.c)

/-- The same function, of its different atoms. -/
def Gate.onAtoms (gate : Gate) : Gate :=
  let below (bound literal : Nat) := if unsigned literal < bound then unsigned literal else 1
  let p := max (unsigned gate.a) (max (unsigned gate.b) (unsigned gate.c))
  let q := max (below p gate.a) (max (below p gate.b) (below p gate.c))
  let r := max (below q gate.a) (max (below q gate.b) (below q gate.c))
  ⟨gate.tableOn p q, p, q, r⟩

/-- Puts `false` for each argument on which the function does not depend. -/
def Gate.relevant (gate : Gate) : Gate :=
  let ⟨table, a, b, c⟩ := gate
  ⟨table, if tabulate (fun _ y z => entry table false y z) = table then 1 else a,
    if tabulate (fun x _ z => entry table x false z) = table then 1 else b,
    if tabulate (fun x y _ => entry table x y false) = table then 1 else c⟩

/-- The literal of a gate whose arguments are as `onAtoms` leaves them. -/
def Gate.literal (gate : Gate) : Build Nat :=
  let ⟨table, a, b, c⟩ := gate
  let atZero := entry table false false false
  if b = 1 ∧ c = 1 then
    pure <| if entry table true false false = atZero then (!atZero).toNat else if atZero then negate a else a
  else do
    Build.check "a gate is malformed" (a % 2 = 0 ∧ 2 ≤ a ∧ b % 2 = 0 ∧ 2 ≤ b ∧ (c = 1 ∨ c % 2 = 0 ∧ 2 ≤ c))
    let table := if atZero then tabulate fun x y z => !entry table x y z else table
    let t ← Build.make (.gate table) (if c = 1 then #[atom a, atom b] else #[atom a, atom b, atom c])
    pure (if atZero then negate (positive t) else positive t)

def gate (table a b c : Nat) : Build Nat :=
  let first := Gate.onAtoms ⟨table, a, b, c⟩
  let pruned := first.relevant
  if pruned.a = first.a ∧ pruned.b = first.b ∧ pruned.c = first.c then first.literal
  else pruned.onAtoms.literal

/-- The `gate` record: the clause holds in each row of the table of its first literal's gate. -/
def Terms.isGateClause (terms : Terms) (clause : Array Nat) : Bool :=
  let first := clause.getD 0 0
  match terms.nodes[atom first]? with
  | some ⟨.gate table, args, _⟩ =>
    let arg (i : Nat) := (args[i]?.map positive).getD 1
    let output := positive (atom first)
    2 ≤ first && 255 == tabulate fun x y z => clause.any fun literal =>
      let denied := literal % 2 == 1
      2 ≤ literal && (unsigned literal == output && entry table x y z != denied ||
        unsigned literal == arg 0 && x != denied || unsigned literal == arg 1 && y != denied ||
        unsigned literal == arg 2 && z != denied)
  | _ => false

variable {F : Terms} (w : World F)

noncomputable def Gate.value (gate : Gate) : Bool :=
  entry gate.table (w.holds gate.a) (w.holds gate.b) (w.holds gate.c)

theorem World.holds_unsigned {literal} (large : 2 ≤ literal) :
    w.holds literal = (w.holds (unsigned literal) ^^ literal % 2 == 1) := by
  rw [show unsigned literal = positive (atom literal) by grind [unsigned, positive, atom],
    holds_positive, w.holds_atom large]

theorem Gate.value_onAtoms (gate : Gate) : gate.onAtoms.value w = gate.value w := by
  unfold onAtoms
  extract_lets below p q r
  have same (literal) (member : literal = gate.a ∨ literal = gate.b ∨ literal = gate.c) :
      valueAt p q (w.holds p) (w.holds q) (w.holds r) literal = w.holds literal := by
    by_cases small : literal < 2
    · rcases literal with _ | _ | _ <;> first | omega | simp [valueAt]
    have : unsigned literal = p ∨ unsigned literal = q ∨ unsigned literal = r := by
      have low (literal) : 1 ≤ unsigned literal := by grind [unsigned]
      have := low gate.a; have := low gate.b; have := low gate.c
      clear low
      simp only [r, q, p, below]
      rcases member with rfl | rfl | rfl <;>
        generalize unsigned gate.a = a at * <;> generalize unsigned gate.b = b at * <;>
        generalize unsigned gate.c = c at * <;> grind (splits := 60)
    rw [w.holds_unsigned (Nat.le_of_not_lt small), valueAt, if_neg small]
    clear_value r q p
    congr 1; grind
  simp [value, tableOn, same]

theorem Gate.value_relevant (gate : Gate) : gate.relevant.value w = gate.value w := by
  have same {f} (h : tabulate f = gate.table) (x y z) : entry gate.table x y z = f x y z := by
    rw [← h, entry_tabulate]
  have first (y z) : entry gate.table (w.holds gate.relevant.a) y z = entry gate.table (w.holds gate.a) y z := by
    simp only [relevant]; split; rw [w.holds_one, same ‹_› (w.holds gate.a)]; rfl
  have second (x z) : entry gate.table x (w.holds gate.relevant.b) z = entry gate.table x (w.holds gate.b) z := by
    simp only [relevant]; split; rw [w.holds_one, same ‹_› x (w.holds gate.b)]; rfl
  have third (x y) : entry gate.table x y (w.holds gate.relevant.c) = entry gate.table x y (w.holds gate.c) := by
    simp only [relevant]; split; rw [w.holds_one, same ‹_› x y (w.holds gate.c)]; rfl
  exact (first ..).trans ((second ..).trans (third ..))

theorem Gate.literal_sound (gate : Gate) : Yields F gate.literal (w.holds · = gate.value w) := by
  obtain ⟨table, a, b, c⟩ := gate
  refine .ite (fun ⟨hb, hc⟩ => .pure ?_) fun _ => Yields.check.bind fun _ shape =>
    (Yields.make w).bind fun t is => .pure ?_
  · simp only [value, hb, hc, w.holds_one]
    cases ha : w.holds a <;> cases low : entry table false false false <;>
      cases high : entry table true false false <;> simp [ha]
  have shape := of_decide_eq_true shape
  have isAtom {literal} (h : literal % 2 = 0) (k : 2 ≤ literal) :
      (w.val (atom literal)).toBool = w.holds literal := by simp [w.holds_atom k, h]
  generalize chosen : (if entry table false false false then _ else table) = stored at is
  have : (w.val t).toBool = entry stored (w.holds a) (w.holds b) (w.holds c) := by
    rw [is.value]; split
    · simp [Op.meaning, entry_eq, *]
    · have : c % 2 = 0 ∧ 2 ≤ c := by omega
      simp [Op.meaning, entry_eq, isAtom, shape, this]
  subst chosen
  split <;> simp_all only [value, World.holds_negate, World.holds_positive, entry_tabulate, if_true,
    Bool.not_not, Bool.false_eq_true, if_false]

theorem gate_sound (table a b c) :
    Yields F (gate table a b c) (w.holds · = entry table (w.holds a) (w.holds b) (w.holds c)) :=
  .ite (fun _ => (Gate.literal_sound w _).imp fun _ h => h.trans (Gate.value_onAtoms ..))
    fun _ => (Gate.literal_sound w _).imp fun _ h => by
      rw [h, Gate.value_onAtoms, Gate.value_relevant, Gate.value_onAtoms]; rfl

theorem Terms.isGateClause_sound {terms : Terms} (le : terms ≤ F) {clause}
    (accepted : terms.isGateClause clause) : w.Satisfies clause := by
  simp only [isGateClause] at accepted
  split at accepted <;> try contradiction
  next table args _ found =>
  let arg (i : Nat) := (args[i]?.map positive).getD 1
  have input (i) : ((args.toList.map w.val).getD i default).toBool = w.holds (arg i) := by
    simp only [arg, List.getD, List.getElem?_map, Array.getElem?_toList]; cases args[i]? <;> simp
  have output : w.holds (positive (atom (clause.getD 0 0))) =
      entry table (w.holds (arg 0)) (w.holds (arg 1)) (w.holds (arg 2)) := by
    rw [w.holds_positive, (w.is (node_of_le le found)).value]
    simp only [Op.meaning, input, Value.toBool_bool, entry_eq]
  have row := congrArg (entry · (w.holds (arg 0)) (w.holds (arg 1)) (w.holds (arg 2)))
    (eq_of_beq (Bool.and_eq_true_iff.1 accepted).2)
  simp only [entry_tabulate, show ∀ x y z, entry 255 x y z = true by decide, ← output] at row
  obtain ⟨literal, member, h⟩ := Array.any_eq_true'.1 row.symm
  simp only [Bool.and_eq_true, Bool.or_eq_true, decide_eq_true_eq, beq_iff_eq] at h
  refine ⟨literal, member, ?_⟩
  obtain ⟨large, ((h | h) | h) | h⟩ := h <;> rw [w.holds_unsigned large, h.1] <;> exact h.2

end Sworn
