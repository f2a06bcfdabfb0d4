import Checker.Rules

/-! # The `unsat` record: the core makes a derived clause false -/

namespace Sworn
open Std

/-- The formulas of the core's members. -/
def State.members (state : State) (goal : Goal) (core : Core) : List Nat :=
  core.tracked.filterMap (fun p => (state.scopes.assertions.getD p none).map (·.formula)) ++
    core.assumptions.filterMap (goal.assumptions[·]?)

def Core.isWhole (core : Core) (query : Query) : Bool :=
  let tracked := HashSet.ofList core.tracked
  let assumptions := HashSet.ofList core.assumptions
  query.assertions.all (fun a => !a.tracked || tracked.contains a.position) &&
    (List.range query.assumptions.size).all assumptions.contains

def State.unsat (state : State) (goal : Goal) (slot : Nat) (core : Core) : Build Unit := do
  let clause := state.scopes.store.get slot
  Build.check "the clause slot is empty" (state.scopes.store.isAlive clause.level)
  Build.check "the core has a member that is neither tracked nor an assumption"
    (core.tracked.all (fun p => (state.scopes.assertions.getD p none).any (·.tracked)) &&
      core.assumptions.all (· < goal.assumptions.size))
  Build.check "the clause needs the whole query as its core"
    (clause.level < levelOf goal.position || core.isWhole goal.toQuery)
  let literals ← Build.look fun table => (state.members goal core).map table.terms.literal
  let literals := HashSet.ofList literals
  Build.check "the core does not make the clause false"
    (clause.literals.all fun literal => literals.contains (negate literal))

variable {F : Terms} {goal : Goal} {state : State}

theorem Query.mem_formulasOf {query : Query} {core : Core} {t} : t ∈ query.formulasOf core ↔
    (∃ a ∈ query.assertions, (a.tracked = false ∨ a.position ∈ core.tracked) ∧ a.formula = t) ∨
      ∃ i ∈ core.assumptions, query.assumptions[i]? = some t := by
  simp [formulasOf, and_assoc]

theorem Query.formulasOf_subset (query : Query) (core : Core) : query.formulasOf core ⊆ query.formulas := by
  intro t member
  obtain ⟨a, inScope, _, rfl⟩ | ⟨_, _, found⟩ := mem_formulasOf.1 member
  · exact List.mem_append_left _ (List.mem_map_of_mem inScope)
  · exact List.mem_append_right _ (by simpa using Array.mem_of_getElem? found)

theorem Core.subset_of_whole {core : Core} {query : Query} (whole : core.isWhole query) :
    query.formulas ⊆ query.formulasOf core := by
  simp only [isWhole, Bool.and_eq_true, List.all_eq_true, HashSet.contains_ofList] at whole
  intro t member
  simp only [Query.formulas, List.mem_append, List.mem_map, Array.mem_toList_iff] at member
  obtain ⟨a, member, rfl⟩ | member := member
  · exact Query.mem_formulasOf.2 (.inl ⟨a, member, by simpa using whole.1 a member, rfl⟩)
  · obtain ⟨i, bound, rfl⟩ := Array.getElem_of_mem member
    exact Query.mem_formulasOf.2 (.inr ⟨i, by simpa using whole.2 i (by simpa), by simp⟩)

theorem State.Sound.unsat (sound : state.Sound F goal) (slot core) :
    Yields F (state.unsat goal slot core) fun _ => ∀ w : World F, ¬w.All (goal.formulasOf core) := by
  refine Yields.check.bind fun _ alive => .skip fun _ => Yields.check.bind fun _ level =>
    (Yields.look (P := fun literals => ∃ terms ≤ F, literals = (state.members goal core).map terms.literal)
      fun table le => ⟨table.terms, le, rfl⟩).bind fun _ ⟨terms, le, literals⟩ =>
    Yields.check.imp fun _ denied => ?_
  have refutes (w : World F) (all : w.All (goal.formulasOf core))
      (extra : levelOf goal.position ≤ (state.scopes.store.get slot).level →
        state.symmetries.Hold goal.formulas w) : False := by
    obtain ⟨literal, member, holds⟩ := sound.store.holds slot alive w
      ⟨fun a m _ untracked => all _ (Query.mem_formulasOf.2 (.inl ⟨a, m, .inl untracked, rfl⟩)), extra⟩
    have := Array.all_eq_true'.1 denied literal member
    simp only [literals, HashSet.contains_ofList, List.contains_iff_mem, List.mem_map] at this
    obtain ⟨t, member, negation⟩ := this
    have isTrue : (w.val t).toBool := by
      simp only [members, List.mem_append, List.mem_filterMap, Option.map_eq_some_iff] at member
      refine all t (Query.mem_formulasOf.2 (member.imp_left fun ⟨p, listed, a, found, formula⟩ => ?_))
      have ⟨inScope, position⟩ := sound.fit.found p a found
      exact ⟨a, inScope, .inr (position ▸ listed), formula⟩
    simp [← w.holds_literal le, negation, holds] at isTrue
  intro w all
  obtain low | whole := Bool.or_eq_true_iff.1 level
  · exact refutes w all fun h => absurd (of_decide_eq_true low) (Nat.not_lt.2 h)
  · obtain ⟨w, holds⟩ := sound.symmetries.model w fun t m => all t (Core.subset_of_whole whole m)
    exact refutes w (fun t m => holds.1 t (goal.formulasOf_subset core m)) fun _ => holds

end Sworn
