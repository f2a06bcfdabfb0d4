import Statement.Script
import Checker.Store

/-! # Keeping the store in step with the script's scopes -/

namespace Sworn

structure Scopes where
  store : Store := {}
  /-- The assertions in scope, by position. -/
  assertions : Array (Option Assertion) := #[]

/-- Above the rank of every scope. -/
def queryRank : Nat := 2 ^ 30

namespace Scopes

/-- Drops the newest assertions while they pass the test. -/
def drop (test : Assertion → Bool) (scopes : Scopes) : List Assertion → Scopes
  | [] => scopes
  | a :: rest =>
    if test a then
      let ⟨store, assertions⟩ := scopes
      drop test ⟨store.kill (levelOf a.position), put assertions none a.position none⟩ rest
    else scopes

/-- Moves past a command that adds no level. -/
def skip (scopes : Scopes) : Scopes := { scopes with store := scopes.store.raise 0 }

def after (scopes : Scopes) (context : Context) : Command → Scopes
  | .assert formula tracked =>
    let ⟨store, assertions⟩ := scopes
    ⟨store.raise (context.depth + 2),
      put assertions none context.position (some ⟨context.position, formula, tracked, context.depth⟩)⟩
  | .pop count => (scopes.drop (context.depth - count < ·.depth) context.assertions).skip
  | .reset => (scopes.drop (fun _ => true) context.assertions).skip
  | _ => scopes.skip

end Scopes

variable {F : Terms}

/-- The untracked assertions up to a level are true. -/
def Assumed (assertions : List Assertion) (level : Nat) (w : World F) : Prop :=
  ∀ a ∈ assertions, levelOf a.position ≤ level → a.tracked = false → (w.val a.formula).toBool

/-- The bookkeeping fits the assertions in scope. `extra` may be alive too. -/
structure Scopes.Fit (scopes : Scopes) (assertions : List Assertion) (position extra : Nat) : Prop where
  size : scopes.store.ranks.size = levelOf position
  earlier : ∀ a ∈ assertions, a.position < position
  ordered : assertions.Pairwise (·.position > ·.position)
  alive : ∀ level, scopes.store.isAlive level →
    level = validLevel ∨ level = extra ∨ ∃ a ∈ assertions, level = levelOf a.position
  found : ∀ p a, scopes.assertions.getD p none = some a → a ∈ assertions ∧ a.position = p

structure Scopes.Sound (F : Terms) (scopes : Scopes) (assertions : List Assertion) (position : Nat) :
    Prop where
  fit : scopes.Fit assertions position validLevel
  store : scopes.store.Sound (F := F) (Assumed assertions)

namespace Scopes
variable {scopes : Scopes} {assertions : List Assertion} {position : Nat}

theorem Sound.initial : Sound F {} [] 0 := by
  refine ⟨⟨rfl, nofun, .nil, fun level => ?_, by simp⟩, by simp [Store.get, Clause.empty], rfl, ?_⟩
  · rcases level with _ | _ | _ <;> simp [Store.isAlive, Store.rank, validLevel]
  · simp [Store.get, Clause.empty, Store.isAlive, Store.rank]

theorem Sound.drop (sound : scopes.Sound F assertions position) (test) :
    (scopes.drop test assertions).Sound F (assertions.dropWhile test) position := by
  induction assertions generalizing scopes with
  | nil => exact sound
  | cons a rest ih =>
    rw [Scopes.drop, List.dropWhile_cons]; split <;> try exact sound
    have ⟨⟨size, earlier, ordered, alive, found⟩, store⟩ := sound
    have ⟨newest, ordered⟩ := List.pairwise_cons.1 ordered
    refine ih ⟨⟨by simpa [Store.kill], by grind, ordered, ?_, ?_⟩, (store.kill _).imp ?_⟩
    · simp only [Store.alive_kill]; grind
    · simp only [getD_put]; grind
    · intro level w isAlive has b member low
      simp only [Store.alive_kill, Bool.and_eq_true] at isAlive
      have := alive level isAlive.2
      exact has b (by grind [levelOf, validLevel]) low

theorem Sound.skip (sound : scopes.Sound F assertions position) :
    scopes.skip.Sound F assertions (position + 1) := by
  have ⟨⟨size, earlier, ordered, alive, found⟩, store⟩ := sound
  refine ⟨⟨by simp [Scopes.skip, Store.raise, size, levelOf], by grind, ordered, ?_, found⟩,
    store.raise _ fun _ _ _ h => h⟩
  simp only [Scopes.skip, Store.alive_raise]; grind

theorem Sound.after {context : Context} (sound : scopes.Sound F context.assertions context.position)
    (command) : (scopes.after context command).Sound F (context.after command).assertions
      (context.after command).position := by
  cases command <;> try exact sound.skip
  case pop => exact (sound.drop _).skip
  case reset =>
    have : context.assertions.dropWhile (fun _ => true) = [] := by
      induction context.assertions <;> simp [*]
    exact (this ▸ sound.drop _ :).skip
  case assert =>
    have ⟨⟨size, earlier, ordered, alive, found⟩, store⟩ := sound
    simp only [Scopes.after, Context.after]
    refine ⟨⟨by simp [Store.raise, size, levelOf], by grind, .cons earlier ordered, ?_, ?_⟩,
      store.raise _ fun _ _ _ h a member => h a (.tail _ member)⟩
    · simp only [Store.alive_raise, List.mem_cons, exists_eq_or_imp]; grind
    · simp only [getD_put]; grind

/-- Adds the level of the query at this position. -/
def enter (scopes : Scopes) : Scopes := { scopes with store := scopes.store.raise queryRank }

def leave (scopes : Scopes) (position : Nat) : Scopes :=
  { scopes with store := scopes.store.kill (levelOf position) }

end Scopes

/-- What a clause may rest on during the query at `position`. Its own level adds `extra`. -/
def Given (assertions : List Assertion) (position : Nat) (extra : World F → Prop) (level : Nat)
    (w : World F) : Prop :=
  Assumed assertions level w ∧ (levelOf position ≤ level → extra w)

variable {scopes : Scopes} {assertions : List Assertion} {position : Nat} {extra : World F → Prop}

theorem Given.lower {low high w} (has : Given assertions position extra high w) (le : low ≤ high) :
    Given assertions position extra low w :=
  ⟨fun a member h => has.1 a member (by omega), fun h => has.2 (by omega)⟩

theorem Scopes.Sound.enter (sound : scopes.Sound F assertions position) :
    scopes.enter.Fit assertions (position + 1) (levelOf position) ∧
      scopes.enter.store.Sound (Given assertions position extra) := by
  have ⟨⟨size, earlier, ordered, alive, found⟩, store⟩ := sound
  refine ⟨⟨by simp [Scopes.enter, Store.raise, size, levelOf], by grind, ordered, ?_, found⟩,
    store.raise _ fun _ _ _ h => h.1⟩
  simp only [Scopes.enter, Store.alive_raise]; grind

theorem Scopes.Fit.leave (fit : scopes.Fit assertions (position + 1) (levelOf position))
    (store : scopes.store.Sound (Given assertions position extra)) :
    (scopes.leave position).Sound F assertions (position + 1) := by
  have ⟨size, earlier, ordered, alive, found⟩ := fit
  refine ⟨⟨by simpa [Scopes.leave, Store.kill], earlier, ordered, ?_, found⟩, (store.kill _).imp ?_⟩
  · simp only [Scopes.leave, Store.alive_kill]; grind
  · intro level w isAlive has
    simp only [Store.alive_kill, Bool.and_eq_true] at isAlive
    have := Store.lt_of_alive isAlive.2
    exact ⟨has, by grind [levelOf]⟩

theorem Scopes.Fit.of_ranks {level store} (fit : scopes.Fit assertions position level)
    (same : store.ranks = scopes.store.ranks) : Fit ⟨store, scopes.assertions⟩ assertions position level :=
  ⟨same ▸ fit.size, fit.earlier, fit.ordered,
    by simpa only [Store.isAlive, Store.rank, same] using fit.alive, fit.found⟩

end Sworn
