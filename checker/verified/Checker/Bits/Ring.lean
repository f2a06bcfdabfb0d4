import Checker.Bits.Readings
import Checker.Congruence

/-!
# The `ring` record

Where the clause is false, the sides of each negated equality agree. So the sum of the differences
is that of the positive literal alone, or zero if there is none.
-/

namespace Sworn
open Lean.Grind Std

/-- The two sides of a literal that is an equality with this sign. -/
def Terms.sides (terms : Terms) (negated : Bool) (literal : Nat) : Option (Nat × Nat) :=
  (terms.argsOf .eq negated literal).bind fun args => if h : args.size = 2 then some (args[0], args[1]) else none

/-- The sum over negated equalities on terms of one sort. -/
def Terms.weighted {α} [CommRing α] (terms : Terms) (sort : Ty) (cast : Int → α) :
    List Nat → List Int → Option (Shape α)
  | [], [] => some (.constant 0)
  | literal :: literals, k :: ks => do
    let (a, b) ← terms.sides true literal
    let rest ← terms.weighted sort cast literals ks
    if terms.sort a = sort then
      some (.add (.mul (.constant (cast k)) (.sub (.part (a, sort.width)) (.part (b, sort.width)))) rest)
    else none
  | _, _ => none

/-- The polynomial of the whole clause, whose positive literal, if it has one, has the sides `goal`. -/
def Reading.total {α} [CommRing α] [DecidableEq α] (reading : Reading α) (terms : Terms) (sort : Ty)
    (cast : Int → α) (goal : Option (Nat × Nat)) (literals : List Nat) (ks : List Int) : Option (Polynomial α) := do
  let sum ← terms.weighted sort cast literals ks
  let sum := goal.elim sum fun (a, b) => .add (.sub (.part (a, sort.width)) (.part (b, sort.width))) sum
  (·.1) <$> reading.expand {} 4000000 sum

def Polynomial.closes {α} [CommRing α] [DecidableEq α] (hasGoal : Bool) : Polynomial α → Bool
  | [] => hasGoal
  | [([], c)] => !hasGoal && c != 0
  | _ => false

def Table.closes (table : Table) (leaves : HashSet Nat) (sort : Ty) (goal : Option (Nat × Nat))
    (literals : List Nat) (ks : List Int) : Bool :=
  if sort.isBits then
    ((table.terms.wordReading leaves).total table.terms sort id goal literals ks).any fun p =>
      let p := p.modulo sort.width
      p.closes goal.isSome && p.all fun (_, c) => 0 ≤ c && c < 2 ^ sort.width
  else sort.isNumeric &&
    ((table.numberReading leaves).total table.terms sort Int.cast goal literals ks).any (·.closes goal.isSome)

def Table.isRingClause (table : Table) (leaves : HashSet Nat) : List Nat → List Int → Bool
  | first :: rest, k :: ks =>
    match table.terms.sides false first, table.terms.sides true first with
    | some (a, b), _ => k == 1 && table.terms.nodes[a]?.any (table.closes leaves ·.sort (a, b) rest ks)
    | none, some (a, _) => table.closes leaves (table.terms.sort a) none (first :: rest) (k :: ks)
    | none, none => false
  | _, _ => false

variable {F : Terms} {w : World F} {terms : Terms}

theorem Terms.sides_sound (le : terms ≤ F) {negated literal a b} (h : terms.sides negated literal = some (a, b))
    (isFalse : w.holds literal = false) : (w.val a = w.val b ↔ negated) ∧ (w.val b).sort = (w.val a).sort := by
  obtain ⟨args, found, h⟩ := Option.bind_eq_some_iff.1 h
  split at h <;> cases h
  next size =>
  constructor
  · have := argsOf_sound (w := w) le found
    cases negated <;> simpa [isFalse, toList_pair size, Op.meaning] using this
  · unfold argsOf at found; split at found; contradiction
    split at found <;> try contradiction
    next node there =>
    split at found <;> cases found
    have accepts := (w.is (node_of_le le there)).accepts
    rw [show node.op = .eq by grind, toList_pair size] at accepts
    simpa [Op.accepts] using accepts

/-- `Null` is zero for numbers, and a multiple of the modulus for words. -/
theorem Reading.total_sound {α R} [CommRing α] [DecidableEq α] [CommRing R] {reading : Reading α}
    {point : Point α R} {stands : Key → R → Prop} {Null : R → Prop} {sort : Ty} {cast goal literals ks p}
    (le : terms ≤ F) (shapes : ∀ key p, point.Gives stands (reading.shape key) (point.value p) →
      stands key (point.value (reading.reduce key p)))
    (zero : Null 0) (add : ∀ k x y, Null x → Null y → Null (k * x + y))
    (equal : ∀ a b x y, w.val a = w.val b → stands (a, sort.width) x → stands (b, sort.width) y → Null (x - y))
    (isFalse : ∀ literal ∈ literals, w.holds literal = false)
    (h : reading.total terms sort cast goal literals ks = some p) :
    goal.elim (Null (point.value p)) fun (a, b) => ∃ x y z,
      stands (a, sort.width) x ∧ stands (b, sort.width) y ∧ Null z ∧ point.value p = x - y + z := by
  simp only [total, Option.bind_eq_bind, Option.bind_eq_some_iff, Option.map_eq_map, Option.map_eq_some_iff] at h
  obtain ⟨sum, made, ⟨p, _⟩, expanded, rfl⟩ := h
  have gives := (expand_sound point shapes (by simp) expanded).1
  have null (z) (gives : point.Gives stands sum z) : Null z := by
    clear expanded ‹point.Gives stands (goal.elim ..) _›
    induction literals generalizing ks sum z with
    | nil => cases ks <;> cases made; exact (gives.trans point.zero) ▸ zero
    | cons literal literals ih =>
      cases ks; contradiction
      simp only [Terms.weighted, Option.bind_eq_bind, Option.bind_eq_some_iff] at made
      obtain ⟨⟨a, b⟩, sides, rest, others, made⟩ := made
      split at made <;> cases made
      obtain ⟨_, _, ⟨_, _, -, difference, rfl⟩, gives, rfl⟩ := gives
      obtain ⟨x, y, hx, hy, rfl⟩ := difference.sub
      exact add _ _ _ (equal a b x y ((Terms.sides_sound le sides (isFalse _ (.head _))).1.2 rfl) hx hy)
        (ih (fun _ m => isFalse _ (.tail _ m)) _ others _ gives)
  obtain _ | ⟨a, b⟩ := goal
  · exact null _ gives
  obtain ⟨_, z, difference, gives, sum⟩ := gives
  obtain ⟨x, y, hx, hy, rfl⟩ := difference.sub
  exact ⟨x, y, z, hx, hy, null _ gives, sum⟩

theorem Table.closes_sound {table : Table} (le : table.terms ≤ F) {leaves sort goal literals ks}
    (isFalse : ∀ literal ∈ literals, w.holds literal = false) (h : table.closes leaves sort goal literals ks) :
    goal.elim False fun (a, b) => (w.val a).sort = sort → (w.val b).sort = sort → w.val a = w.val b := by
  unfold closes at h; split at h
  next isBits =>
    obtain ⟨p, total, h⟩ := (Option.any_eq_true ..).1 h
    have sound := Reading.total_sound (w := w) (Null := (Agree sort.width · 0)) le (Terms.wordReading_sound le leaves)
      (.refl 0) (fun k _ _ hx hy => by simpa using ((Agree.refl k).mul hx).add hy)
      (fun a b _ _ same hx hy => by
        have : w.unsigned a = w.unsigned b := by rw [World.unsigned, same]; rfl
        simpa [this] using Agree.sub (b := w.unsigned a) (d := w.unsigned b) hx hy) isFalse total
    have agree := p.agree_modulo w sort.width
    obtain ⟨closes, range⟩ := Bool.and_eq_true_iff.1 h
    generalize p.modulo sort.width = q at agree closes range
    unfold Polynomial.closes at closes
    obtain _ | ⟨a, b⟩ := goal <;> split at closes <;> simp at closes
    · simp at range
      refine closes (Agree.eq ?_ range ⟨Int.le_refl 0, Int.pow_pos (by decide)⟩)
      simpa [Point.value, Point.monomial, World.wordPoint] using agree.trans sound
    obtain ⟨x, y, z, hx, hy, hz, sum⟩ := sound
    obtain ⟨n, rfl⟩ : ∃ n, sort = .bits n := by cases sort <;> first | contradiction | exact ⟨_, rfl⟩
    intro sa sb
    obtain ⟨u, ha⟩ := Value.exists_bits sa
    obtain ⟨v, hb⟩ := Value.exists_bits sb
    have same : Agree n (w.unsigned b) (w.unsigned a) := by
      have difference : Agree n 0 (w.unsigned a - w.unsigned b + 0) :=
        agree.trans (sum ▸ (Agree.sub hx hy).add hz)
      simpa using difference.add (.refl (w.unsigned b))
    have range (u : BitVec n) : (0 : Int) ≤ u.toNat ∧ (u.toNat : Int) < 2 ^ n :=
      ⟨by omega, by exact_mod_cast u.isLt⟩
    rw [w.unsigned_eq ha, w.unsigned_eq hb] at same
    rw [ha, hb, BitVec.eq_of_toNat_eq (Int.ofNat_inj.1 (same.eq (range v) (range u)))]
  next =>
    simp only [Bool.and_eq_true, Option.any_eq_true] at h
    obtain ⟨numeric, p, total, closes⟩ := h
    have sound := Reading.total_sound (w := w) (Null := (· = (0 : w.U.Real))) le (table.numberReading_sound le leaves)
      rfl (by grind) (by grind [World.NumberStands]) isFalse total
    unfold Polynomial.closes at closes
    obtain _ | ⟨a, b⟩ := goal <;> split at closes <;> simp at closes
    · refine closes (w.U.cast_inj.1 ?_)
      simp [Point.value, Point.monomial, World.numberPoint] at sound ⊢; grind
    obtain ⟨_, _, _, rfl, rfl, rfl, sum⟩ := sound
    exact fun sa sb => Value.eq_of_toReal (sa ▸ numeric) (sb.trans sa.symm) (by simp only [Point.value] at sum; grind)

theorem Table.isRingClause_sound {table : Table} (le : table.terms ≤ F) {leaves ks} {clause : Array Nat}
    (accepted : table.isRingClause leaves clause.toList ks) : w.Satisfies clause := by
  refine Classical.byContradiction fun fails => ?_
  have isFalse : ∀ literal ∈ clause.toList, w.holds literal = false := by simpa [World.Satisfies] using fails
  generalize clause.toList = literals at accepted isFalse
  unfold isRingClause at accepted; split at accepted <;> try contradiction
  split at accepted <;> try contradiction
  next sides =>
    have ⟨differ, same⟩ := Terms.sides_sound le sides (isFalse _ (.head _))
    simp only [Bool.and_eq_true, Option.any_eq_true] at accepted
    obtain ⟨-, node, found, closes⟩ := accepted
    have sort := w.sort_of (Terms.node_of_le le found)
    exact Bool.noConfusion <|
      differ.1 (closes_sound le (fun _ m => isFalse _ (.tail _ m)) closes sort (same.trans sort))
  next => exact closes_sound le isFalse accepted

end Sworn
