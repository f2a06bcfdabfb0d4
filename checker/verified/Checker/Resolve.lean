import Checker.Store

/-!
# Resolution, by reverse unit propagation

Suppose the clause false. Each antecedent then forces a literal, until one is false.
-/

namespace Sworn

/-- A literal is supposed false if its stamp is `now`. So a new record clears all marks at once. -/
def Stamps (now : Nat) := { stamps : Array Nat // ∀ literal, stamps.getD literal 0 ≤ now }

structure Marks where
  now : Nat := 0
  stamps : Stamps now := ⟨#[], by simp⟩

namespace Stamps
variable {now : Nat}

@[inline] def isFalse (stamps : Stamps now) (literal : Nat) : Bool := stamps.1.getD literal 0 == now

@[inline] def mark (stamps : Stamps now) (literal : Nat) : Stamps now :=
  ⟨put stamps.1 0 literal now, fun j => by rw [getD_put]; split; omega; exact stamps.2 j⟩

@[inline] def clear (stamps : Stamps now) : Stamps (now + 1) :=
  ⟨stamps.1, fun j => Nat.le_succ_of_le (stamps.2 j)⟩

def Sound {F} (stamps : Stamps now) (w : World F) : Prop :=
  ∀ literal, stamps.isFalse literal → w.holds literal = false

theorem Sound.mark {F} {w : World F} {stamps : Stamps now} (sound : stamps.Sound w) {literal}
    (isFalse : w.holds literal = false) : (stamps.mark literal).Sound w := fun j marked => by
  simp only [Stamps.isFalse, Stamps.mark, getD_put] at marked
  split at marked; subst j; exact isFalse; exact sound j marked

theorem clear_sound {F} (w : World F) (stamps : Stamps now) : stamps.clear.Sound w := fun j h => by
  have := stamps.2 j
  simp only [isFalse, clear, beq_iff_eq] at h; omega

end Stamps

/-- The different literals that are not false: 0 for none, 1 for many, and `l + 2` for `l` alone. -/
@[inline] def remaining (isFalse : Nat → Bool) (literals : Array Nat) : Nat :=
  literals.foldl (init := 0) fun left literal =>
    if isFalse literal then left else if left == 0 || left == literal + 2 then literal + 2 else 1

theorem remaining_sound {F} {w : World F} {isFalse : Nat → Bool} {literals}
    (sound : ∀ literal, isFalse literal → w.holds literal = false) (holds : w.Satisfies literals) :
    remaining isFalse literals = 1 ∨
      2 ≤ remaining isFalse literals ∧ w.holds (remaining isFalse literals - 2) := by
  obtain ⟨_, member, holds⟩ := holds
  obtain ⟨k, bound, rfl⟩ := Array.getElem_of_mem member
  refine Array.foldl_induction (as := literals)
    (fun i left => k < i → left = 1 ∨ 2 ≤ left ∧ w.holds (left - 2)) (by omega) ?_ bound
  intro ⟨i, _⟩ left ih
  have := sound literals[i]
  by_cases k = i <;> grind

/-- The highest level among `level` and the silent units that deny an unmarked literal. -/
def Store.levelWithUnits (store : Store) {now} (stamps : Stamps now) (literals : Array Nat)
    (level : Nat) : Nat :=
  literals.foldl (init := level) fun level literal =>
    if stamps.isFalse literal then level else max level (store.unitLevel (negate literal))

/-- What remains once the silent units up to `level` are used too. -/
def Store.remainingWithUnits (store : Store) {now} (stamps : Stamps now) (literals : Array Nat)
    (level : Nat) : Nat :=
  remaining (literals := literals) fun literal =>
    stamps.isFalse literal || (let unit := store.unitLevel (negate literal); unit != 0 && unit ≤ level)

/-- Takes the antecedents from `i` on. Gives the level of the conflict, or 0 if there is none. -/
def Store.propagate (store : Store) {now} (antecedents : Array Nat) (i level : Nat)
    (stamps : Stamps now) : Nat × Stamps now :=
  if h : i < antecedents.size then
    let clause := store.get antecedents[i]
    if !store.isAlive clause.level then (0, stamps) else
    let level := max level clause.level
    let left := remaining stamps.isFalse clause.literals
    if left == 0 then (level, stamps)
    else if left != 1 && i + 1 < antecedents.size then
      store.propagate antecedents (i + 1) level (stamps.mark (negate (left - 2)))
    else
      let level := max level (store.levelWithUnits stamps clause.literals level)
      let left := store.remainingWithUnits stamps clause.literals level
      if left == 0 then (level, stamps)
      else if left == 1 then (0, stamps)
      else store.propagate antecedents (i + 1) level (stamps.mark (negate (left - 2)))
  else (0, stamps)
termination_by antecedents.size - i

/-- The level at which the clause follows from the antecedents, or 0 if it does not. -/
def Store.resolve (store : Store) (marks : Marks) (clause antecedents : Array Nat) : Nat × Marks :=
  let ⟨now, stamps⟩ := marks
  let stamps := clause.foldl Stamps.mark stamps.clear
  let (level, stamps) :=
    if clause.any (stamps.isFalse <| negate ·) then (validLevel, stamps)
    else store.propagate antecedents 0 validLevel stamps
  (level, ⟨now + 1, stamps⟩)

variable {F : Terms} {store : Store} {given : Nat → World F → Prop} {w : World F}

theorem Store.le_propagate {now antecedents i level} {stamps : Stamps now} :
    (store.propagate antecedents i level stamps).1 ≠ 0 →
      level ≤ (store.propagate antecedents i level stamps).1 := by
  fun_induction propagate store antecedents i level stamps <;> grind

theorem Store.Sound.remainingWithUnits (sound : store.Sound given) {now level literals}
    {stamps : Stamps now} (has : ∀ lower ≤ level, given lower w) (marked : stamps.Sound w)
    (holds : w.Satisfies literals) :
    let left := store.remainingWithUnits stamps literals level
    left = 1 ∨ 2 ≤ left ∧ w.holds (left - 2) := by
  refine remaining_sound (fun literal h => ?_) holds
  simp only [Bool.or_eq_true, Bool.and_eq_true, bne_iff_ne, decide_eq_true_eq] at h
  rcases h with h | ⟨isUnit, low⟩
  · exact marked _ h
  · simpa using sound.unit isUnit (has _ low)

theorem Store.Sound.propagate (sound : store.Sound given) {now antecedents i level top}
    {stamps : Stamps now} (result : (store.propagate antecedents i level stamps).1 = top)
    (found : top ≠ 0) (has : ∀ lower ≤ top, given lower w) : ¬ stamps.Sound w := by
  intro marked
  fun_induction Store.propagate store antecedents i level stamps <;> try exact found result.symm
  case case2 clause alive level left _ =>
    have holds := sound.holds _ (by simpa using alive) w (has clause.level (by grind))
    have := remaining_sound marked holds
    grind
  case case3 clause alive level left _ _ ih =>
    have := result ▸ le_propagate (result ▸ found)
    have holds := sound.holds _ (by simpa using alive) w (has clause.level (by grind))
    have : w.holds (left - 2) := by have := remaining_sound marked holds; grind
    exact ih result (marked.mark (by simpa))
  case case4 clause alive _ _ _ _ level left _ =>
    have holds := sound.holds _ (by simpa using alive) w (has clause.level (by grind))
    have := sound.remainingWithUnits (level := level) (by grind) marked holds
    grind
  case case6 clause alive _ _ _ _ level left _ _ ih =>
    have := result ▸ le_propagate (result ▸ found)
    have holds := sound.holds _ (by simpa using alive) w (has clause.level (by grind))
    have : w.holds (left - 2) := by
      have := sound.remainingWithUnits (level := level) (by grind) marked holds; grind
    exact ih result (marked.mark (by simpa))

theorem Store.Sound.resolve (sound : store.Sound given) {marks clause antecedents}
    (found : (store.resolve marks clause antecedents).1 ≠ 0)
    (has : ∀ lower ≤ (store.resolve marks clause antecedents).1, given lower w) :
    w.Satisfies clause := by
  refine Classical.byContradiction fun fails => ?_
  have isFalse : ∀ literal ∈ clause, w.holds literal = false := by simpa [World.Satisfies] using fails
  have marked : (clause.foldl Stamps.mark marks.stamps.clear).Sound w :=
    Array.foldl_induction (fun _ (stamps : Stamps _) => stamps.Sound w) (Stamps.clear_sound w _)
      fun _ _ h => h.mark (isFalse _ (by simp))
  simp only [Store.resolve] at found has
  split at found
  next tautology =>
    obtain ⟨literal, member, h⟩ := Array.any_eq_true'.1 tautology
    simpa [isFalse _ member] using marked _ h
  next h => exact sound.propagate rfl found (by rwa [if_neg h] at has) marked

end Sworn
