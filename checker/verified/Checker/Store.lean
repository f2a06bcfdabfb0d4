import Checker.World

/-!
# The clause store

A clause's *level* says what it rests on: 1 is valid, and `p + 2` is the script up to the command at
position `p`, an assertion or a query. When that command goes out of scope the level dies, and with
it all its clauses, at no cost. An empty slot has the level 0, which is never alive.
-/

namespace Sworn

/-- Sets an entry, and first grows the array with `blank` if need be. -/
def Array.extendTo {α} (array : Array α) (blank : α) (i : Nat) (value : α) : Array α :=
  if array.size < i then extendTo (array.push blank) blank i value else array.push value
termination_by i - array.size

@[inline] def put {α} (array : Array α) (blank : α) (i : Nat) (value : α) : Array α :=
  if h : i < array.size then array.set i value else Array.extendTo array blank i value

theorem getD_put {α} (array : Array α) (blank i value j) :
    (put array blank i value).getD j blank = if j = i then value else array.getD j blank := by
  simp only [put, Array.getD_eq_getD_getElem?]; split
  · grind
  · fun_induction Array.extendTo array blank i value <;> grind

structure Clause where
  level : Nat
  literals : Array Nat

def Clause.empty : Clause := ⟨0, #[]⟩

def validLevel : Nat := 1
def levelOf (position : Nat) : Nat := position + 2

structure Store where
  clauses : Array Clause := #[]
  /-- For each level, 0 if it is dead. Otherwise its rank among the format's coarser levels. -/
  ranks : Array Nat := #[0, 1]
  /-- For each literal, one more than the slot where it may be a silent unit. Checked when used. -/
  units : Array Nat := #[]
  /-- How often a slot has been filled. -/
  fills : Nat := 0

namespace Store

@[inline] def get (store : Store) (slot : Nat) : Clause := store.clauses.getD slot .empty
@[inline] def rank (store : Store) (level : Nat) : Nat := store.ranks.getD level 0
@[inline] def isAlive (store : Store) (level : Nat) : Bool := store.rank level != 0

/-- The level at which the literal is a silent unit, or 0. -/
def unitLevel (store : Store) (literal : Nat) : Nat :=
  let slot := store.units.getD literal 0
  let clause := store.get (slot - 1)
  if slot != 0 && clause.literals.size == 1 && clause.literals[0]! == literal
    && store.isAlive clause.level then clause.level else 0

/-- None if the slot is too large, or the level is not alive. -/
def fill (store : Store) (slot : Nat) (clause : Clause) : Option Store :=
  if slot < 1024 + store.fills && store.isAlive clause.level then
    let literal := clause.literals.getD 0 0
    let isUnit := clause.literals.size == 1 &&
      let old := store.unitLevel literal
      old == 0 || store.rank clause.level < store.rank old
    let ⟨clauses, ranks, units, fills⟩ := store
    some ⟨put clauses .empty slot clause, ranks,
      if isUnit then put units 0 literal (slot + 1) else units, fills + 1⟩
  else none

def delete (store : Store) (slots : Array Nat) : Store :=
  { store with clauses := slots.foldl (·.setIfInBounds · .empty) store.clauses }

/-- Adds the next level. -/
def raise (store : Store) (rank : Nat) : Store := { store with ranks := store.ranks.push rank }

def kill (store : Store) (level : Nat) : Store :=
  { store with ranks := store.ranks.setIfInBounds level 0 }

variable {F : Terms} {store : Store} {given : Nat → World F → Prop}

/-- Each live clause holds in every world that has what is `given` at its level. -/
structure Sound (store : Store) (given : Nat → World F → Prop) : Prop where
  bound : ∀ slot, (store.get slot).level < store.ranks.size
  empty : store.isAlive 0 = false
  holds : ∀ slot, store.isAlive (store.get slot).level →
    ∀ w, given (store.get slot).level w → w.Satisfies (store.get slot).literals

theorem lt_of_alive {level} (alive : store.isAlive level) : level < store.ranks.size := by
  simp only [isAlive, rank, Array.getD_eq_getD_getElem?] at alive; grind

theorem Sound.unit (sound : store.Sound given) {literal} (isUnit : store.unitLevel literal ≠ 0)
    {w} (has : given (store.unitLevel literal) w) : w.holds literal := by
  simp only [unitLevel] at isUnit has
  split at isUnit <;> try contradiction
  next h =>
  rw [if_pos h] at has
  simp only [Bool.and_eq_true, beq_iff_eq] at h
  obtain ⟨found, member, holds⟩ := sound.holds _ h.2 w has
  obtain ⟨i, _, rfl⟩ := Array.getElem_of_mem member
  grind

theorem fill_ranks {slot clause filled} (h : store.fill slot clause = some filled) :
    filled.ranks = store.ranks := by
  simp only [fill] at h; split at h <;> cases h; rfl

theorem Sound.fill (sound : store.Sound given) {slot clause filled}
    (h : store.fill slot clause = some filled)
    (holds : ∀ w, given clause.level w → w.Satisfies clause.literals) : filled.Sound given := by
  have ranks := fill_ranks h
  have alive : filled.isAlive = store.isAlive := by funext; simp only [isAlive, rank, ranks]
  simp only [Store.fill] at h; split at h <;> try contradiction
  next accepted =>
  have get (j) : filled.get j = if j = slot then clause else store.get j := by
    cases h; exact getD_put ..
  refine ⟨fun j => ?_, alive ▸ sound.empty, fun j => ?_⟩ <;> rw [get] <;> split
  · exact ranks ▸ lt_of_alive (Bool.and_eq_true_iff.1 accepted).2
  · exact ranks ▸ sound.bound j
  · exact fun _ => holds
  · exact alive ▸ sound.holds j

theorem Sound.delete (sound : store.Sound given) (slots) : (store.delete slots).Sound given := by
  have get (j) : (store.delete slots).get j = store.get j ∨ (store.delete slots).get j = .empty := by
    refine Array.foldl_induction
      (fun _ (clauses : Array Clause) => clauses.getD j .empty = store.get j ∨
        clauses.getD j .empty = .empty) (.inl rfl) fun _ _ => ?_
    simp only [Array.getD_eq_getD_getElem?]; grind
  refine ⟨fun j => ?_, sound.empty, fun j => ?_⟩ <;> rcases get j with h | h <;> rw [h]
  · exact sound.bound j
  · exact Nat.zero_lt_of_lt (sound.bound j)
  · exact sound.holds j
  · exact fun alive => Bool.noConfusion (sound.empty.symm.trans alive)

theorem alive_raise {rank level} : (store.raise rank).isAlive level =
    if level = store.ranks.size then rank != 0 else store.isAlive level := by
  simp only [raise, isAlive, Store.rank, Array.getD_eq_getD_getElem?]; grind

theorem alive_kill {dead level} :
    (store.kill dead).isAlive level = (level != dead && store.isAlive level) := by
  simp only [kill, isAlive, Store.rank, Array.getD_eq_getD_getElem?]; grind

theorem Sound.imp (sound : store.Sound given) {other : Nat → World F → Prop}
    (h : ∀ level w, store.isAlive level → other level w → given level w) : store.Sound other :=
  ⟨sound.bound, sound.empty, fun slot alive w has => sound.holds slot alive w (h _ _ alive has)⟩

theorem Sound.kill (sound : store.Sound given) (level) : (store.kill level).Sound given :=
  ⟨by simpa [Store.kill, get] using sound.bound, by simp [alive_kill, sound.empty],
    fun slot alive => sound.holds slot (Bool.and_eq_true_iff.1 (alive_kill ▸ alive)).2⟩

/-- No clause has the new level, so it does not matter what is given there. -/
theorem Sound.raise (sound : store.Sound given) (rank) {other : Nat → World F → Prop}
    (h : ∀ level w, level < store.ranks.size → other level w → given level w) :
    (store.raise rank).Sound other := by
  refine ⟨fun slot => ?_, ?_, fun slot alive w has => ?_⟩
  · simpa [Store.raise, get] using Nat.lt_succ_of_lt (sound.bound slot)
  · rw [alive_raise, if_neg (Nat.ne_of_lt (Nat.zero_lt_of_lt (sound.bound 0))), sound.empty]
  · have bound := sound.bound slot
    rw [alive_raise, if_neg (Nat.ne_of_lt (by exact bound))] at alive
    exact sound.holds slot alive w (h _ _ bound has)

end Store
end Sworn
