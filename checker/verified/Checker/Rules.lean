import Checker.Lemmas
import Checker.Resolve
import Checker.Scopes
import Checker.Symmetry

/-! # Checking one step of a query's proof -/

namespace Sworn

structure Goal extends Query where
  position : Nat
  isDimacs : Bool

structure State where
  scopes : Scopes := {}
  marks : Marks := {}
  memory : Memory := {}
  symmetries : Symmetries := {}

def State.fill (state : State) (slot level : Nat) (clause : Array Nat) : Build State := do
  let ⟨⟨store, assertions⟩, marks, memory, symmetries⟩ := state
  let store ← Build.need "the slot is too large" (store.fill slot ⟨level, clause⟩)
  return ⟨⟨store, assertions⟩, marks, memory, symmetries⟩

/-- In DIMACS an assertion is a clause. Otherwise it is one literal. -/
def assumedClause (isDimacs : Bool) (formula : Nat) : Build (Array Nat) := do
  let node ← Build.node formula
  if isDimacs && node.op == .or then Build.look fun table => node.args.map table.terms.literal
  else return #[← Build.literal formula]

/-- Stores the clause of each of the other constants. -/
def State.breakAll (state : State) (level : Nat) (clause : Nat → List Expr) :
    List Nat → List Nat → Build State
  | [], [] => pure state
  | slot :: slots, other :: others => do
    let state ← state.fill slot level (← Expr.clause #[] (clause other))
    state.breakAll level clause slots others
  | _, _ => Build.reject "each other constant needs one slot"

def State.step (state : State) (goal : Goal) : Step → Build State
  | .assume slot position => do
    let a ← Build.need "no assertion is in scope there" (state.scopes.assertions.getD position none)
    Build.check "the assertion is tracked" !a.tracked
    state.fill slot (levelOf a.position) (← assumedClause goal.isDimacs a.formula)
  | .lemma slot lemma => do
    let ⟨scopes, marks, memory, symmetries⟩ := state
    let (clause, memory) ← lemma.check memory
    fill ⟨scopes, marks, memory, symmetries⟩ slot validLevel clause
  | .resolve slot clause antecedents => do
    let ⟨scopes, marks, memory, symmetries⟩ := state
    let result := scopes.store.resolve marks clause antecedents
    Build.check "the clause does not follow from the antecedents" (result.1 != 0)
    fill ⟨scopes, result.2, memory, symmetries⟩ slot result.1 clause
  | .delete slots =>
    let ⟨⟨store, assertions⟩, marks, memory, symmetries⟩ := state
    pure ⟨⟨store.delete slots, assertions⟩, marks, memory, symmetries⟩
  | .symmetry slots member others term => do
    let (symmetries, step) ← state.symmetries.add goal.formulas member others term
    breakAll { state with symmetries } (levelOf goal.position) step.clause slots step.others

variable {F : Terms} {goal : Goal} {state : State}

abbrev State.Given (state : State) (goal : Goal) : Nat → World F → Prop :=
  Sworn.Given goal.assertions goal.position (state.symmetries.Hold goal.formulas)

structure State.Sound (F : Terms) (goal : Goal) (state : State) : Prop where
  fit : state.scopes.Fit goal.assertions (goal.position + 1) (levelOf goal.position)
  store : state.scopes.store.Sound (F := F) (state.Given goal)
  memory : ∀ w : World F, state.memory.Sound w
  symmetries : state.symmetries.Sound F goal.formulas

theorem State.Sound.fill (sound : state.Sound F goal) {slot level clause}
    (holds : ∀ w : World F, state.Given goal level w → w.Satisfies clause) :
    Yields F (state.fill slot level clause) fun next =>
      next.Sound F goal ∧ next.symmetries = state.symmetries :=
  Yields.need.bind fun _ filled => .pure ⟨⟨sound.fit.of_ranks (Store.fill_ranks filled),
    sound.store.fill filled holds, sound.memory, sound.symmetries⟩, rfl⟩

theorem assumedClause_sound (w : World F) (isDimacs formula) :
    Yields F (assumedClause isDimacs formula) fun clause => (w.val formula).toBool → w.Satisfies clause := by
  refine Yields.node.bind fun node found => .ite (fun h => .look fun table le holds => ?_) fun _ =>
    (Yields.literal w).bind fun literal h => .pure fun holds => ⟨literal, by simp, h.trans holds⟩
  rw [(w.is found).value, eq_of_beq (Bool.and_eq_true_iff.1 h).2] at holds
  simp only [Op.meaning, Value.toBool_bool, List.any_map, List.any_eq_true] at holds
  obtain ⟨a, member, holds⟩ := holds
  exact ⟨_, Array.mem_map_of_mem (by simpa using member), (w.holds_literal le a).trans holds⟩

theorem Yields.given {α} {program : Build α} {P : α → Prop} {p : Prop}
    (h : p → Yields F program P) : Yields F program fun value => p → P value := Yields.all h

theorem State.Sound.breakAll (sound : state.Sound F goal) {step : Break} {clause : Nat → List Expr}
    (slots others) (known : step ∈ state.symmetries.steps)
    (within : ∀ other ∈ others, ∀ w : World F, step.Holds w →
      (clause other).any fun formula => (w.eval formula).toBool) :
    Yields F (state.breakAll (levelOf goal.position) clause slots others) (Sound F goal) := by
  induction others generalizing state slots with
  | nil => cases slots; exact .pure sound; exact .reject
  | cons other others ih =>
    cases slots; exact .reject
    have clause := Yields.all fun w : World F => Yields.given fun holds : step.Holds w =>
      Expr.clause_sound w #[] _ (.inr (within _ (.head _) w holds))
    exact clause.bind fun _ holds =>
      (sound.fill fun w has => holds w ((has.2 (Nat.le_refl _)).2 step known)).bind fun _ ⟨sound, same⟩ =>
        ih sound _ (same ▸ known) fun _ h => within _ (.tail _ h)

theorem State.Sound.step (sound : state.Sound F goal) (step : Step) :
    Yields F (state.step goal step) (Sound F goal) := by
  have ⟨fit, store, memory, symmetries⟩ := sound
  obtain ⟨scopes, marks, remembered, known⟩ := state
  cases step with
  | assume slot position =>
    refine Yields.need.bind fun a found => Yields.check.bind fun _ untracked =>
      (Yields.all fun w : World F => assumedClause_sound w _ _).bind fun _ holds =>
      (sound.fill fun w has => holds w ?_).imp fun _ h => h.1
    exact has.1 a (fit.found _ _ found).1 (Nat.le_refl _) (by simpa using untracked)
  | lemma slot lemma =>
    refine (Yields.all fun w : World F => lemma.check_sound (memory w)).bind fun (_, next) h => ?_
    have sound : Sound F goal ⟨scopes, marks, next, known⟩ := ⟨fit, store, fun w => (h w).2, symmetries⟩
    exact (sound.fill fun w _ => (h w).1).imp fun _ h => h.1
  | resolve slot clause antecedents =>
    refine Yields.check.bind fun _ found => ?_
    have sound : Sound F goal ⟨scopes, (scopes.store.resolve marks clause antecedents).2, remembered, known⟩ :=
      ⟨fit, store, memory, symmetries⟩
    exact (sound.fill fun w has => store.resolve (bne_iff_ne.1 found) fun _ => has.lower).imp fun _ h => h.1
  | delete slots => exact .pure ⟨fit.of_ranks rfl, store.delete slots, memory, symmetries⟩
  | symmetry slots member others term =>
    refine (symmetries.add ..).bind fun (next, step) ⟨good, steps⟩ => ?_
    have sound : Sound F goal ⟨scopes, marks, remembered, next⟩ :=
      ⟨fit, store.imp fun _ w _ has => ⟨has.1, fun h =>
        ⟨(has.2 h).1, fun s m => (has.2 h).2 s (steps ▸ List.Mem.tail _ m)⟩⟩, memory, good⟩
    exact sound.breakAll (step := step) _ _ (steps ▸ List.Mem.head _)
      fun _ member _ holds => holds.clause member

end Sworn
