import Checker.Normal
import Checker.Axioms.Boolean

/-!
# Symmetry breaking

A model of the query that fails a step's clauses becomes one that satisfies them when the values of
two constants are exchanged. Constants are named by their positions.
-/

namespace Sworn
open Std

def swap (a b p : Nat) : Nat := if p = a then b else if p = b then a else p

/-- Sends each member to the next. -/
def cycle : List Nat → Nat → Nat
  | a :: b :: rest, p => swap a b (cycle (b :: rest) p)
  | _, p => p

/-- Checks that every permutation of the set leaves the formulas' normal form alone. -/
def checkInvariant (formulas : List Nat) : (set : List Nat) → Build Unit
  | a :: b :: rest => do
    let order ← Build.look (·.terms.subterms formulas)
    let plain ← normalForm id order formulas
    let swapped ← normalForm (swap a b) order formulas
    let cycled ← normalForm (cycle (a :: b :: rest)) order formulas
    Build.check "the query is not symmetric in the constants"
      (swapped == plain && cycled == plain && chain (cycle (a :: b :: rest) · == ·) (a :: b :: rest))
  | _ => pure ()

/-- The positions of the symbols in a term. None if it holds a `diff`. -/
def Terms.symbols (terms : Terms) (t : Nat) : Option (List Nat) :=
  let inside := terms.subterms [t]
  let set := HashSet.ofList inside
  if set.contains t && inside.all fun s =>
      terms.nodes[s]?.any fun node => node.op != .diff && node.args.all set.contains then
    some <| inside.filterMap fun s =>
      match (terms.node s).op with | .symbol position .. => some position | _ => none
  else none

/-- Says: if `term` equals one of the `others`, it equals `member`. -/
structure Break where
  sort : Ty
  member : Nat
  others : List Nat
  term : Nat
  /-- The symbols in `term`. -/
  symbols : List Nat

def Break.clause (step : Break) (other : Nat) : List Expr :=
  let constant position := Expr.app (.symbol position [] step.sort) []
  [.not (.eq step.term (constant other)), .eq step.term (constant step.member)]

/-- Whether exchanging two constants of the set keeps the earlier step true. -/
def Break.allows (earlier : Break) (set : List Nat) : Bool :=
  set.all (fun p => p != earlier.member && !earlier.symbols.contains p) &&
    (set.all earlier.others.contains || set.all (!earlier.others.contains ·))

structure Symmetries where
  /-- The sets under whose permutations the query is invariant. -/
  sets : List (List Nat) := []
  steps : List Break := []

/-- The position of a declared constant of this sort, which must be a declared one. -/
def constantOf (sort : Ty) (t : Nat) : Build Nat := do
  match (← Build.node t).op, sort with
  | .symbol position [] range, .declared _ | .symbol position [] range, .apply .. =>
    Build.check "a constant has another sort than the term" (range == sort)
    pure position
  | _, _ => Build.reject "a member is not a constant of a declared sort"

def Symmetries.add (known : Symmetries) (formulas : List Nat) (member : Nat) (others : List Nat)
    (term : Nat) : Build (Symmetries × Break) := do
  let sort := (← Build.node term).sort
  let member ← constantOf sort member
  let others ← others.mapM (constantOf sort)
  let set := member :: others
  let symbols ← Build.need "the term holds a `diff`" (← Build.look (·.terms.symbols term))
  Build.check "a constant is repeated, or is in the term" (set.Nodup && set.all (!symbols.contains ·))
  Build.check "the step conflicts with an earlier one" (known.steps.all (·.allows set))
  let step := ⟨sort, member, others, term, symbols⟩
  if known.sets.any (set.all ·.contains) then pure (⟨known.sets, step :: known.steps⟩, step)
  else
    checkInvariant formulas set
    pure (⟨set :: known.sets, step :: known.steps⟩, step)

variable {F : Terms} {formulas : List Nat}

def Invariant (F : Terms) (formulas : List Nat) (σ : Nat → Nat) : Prop :=
  ∀ w : World F, (w.rename σ).All formulas ↔ w.All formulas

theorem Invariant.conjugate {σ a b} (invariant : Invariant F formulas σ)
    (injective : ∀ p q, σ p = σ q → p = q) (swapped : Invariant F formulas (swap a b)) :
    Invariant F formulas (swap (σ a) (σ b)) := fun w => by
  have commute : (fun p => swap (σ a) (σ b) (σ p)) = fun p => σ (swap a b p) := by
    funext p; have := injective p a; have := injective p b; grind [swap]
  have : (w.rename (swap (σ a) (σ b))).rename σ = (w.rename σ).rename (swap a b) :=
    congrArg w.rename commute
  rw [← invariant, this, swapped, invariant]

theorem Invariant.refl (a) : Invariant F formulas (swap a a) := by
  rw [show swap a a = id by funext; grind [swap]]; exact fun _ => .rfl

theorem Invariant.symm {a b} (h : Invariant F formulas (swap a b)) : Invariant F formulas (swap b a) := by
  rwa [show swap b a = swap a b by funext; grind [swap]]

theorem Invariant.trans {a b c} (h : Invariant F formulas (swap a b))
    (k : Invariant F formulas (swap b c)) : Invariant F formulas (swap a c) := by
  by_cases ab : a = b; exact ab ▸ k
  by_cases ac : a = c; exact ac ▸ .refl a
  have := k.conjugate (by grind [swap]) h
  rwa [show swap b c a = a by grind [swap], show swap b c b = c by grind [swap]] at this

def Interchangeable (F : Terms) (formulas set : List Nat) : Prop :=
  ∀ a ∈ set, ∀ b ∈ set, Invariant F formulas (swap a b)

/-- A cycle and the swap of two neighbours in it generate all permutations. -/
theorem checkInvariant_sound (set) :
    Yields F (checkInvariant formulas set) fun _ => Interchangeable F formulas set := by
  unfold checkInvariant; split
  case h_2 short =>
    refine .pure fun a ha b hb => ?_
    obtain rfl : a = b := by
      rcases set with _ | ⟨_, _ | _⟩ <;> first | grind | exact (short _ _ _ rfl).elim
    exact .refl a
  next a b rest =>
  have normal σ order := Yields.all fun w : World F => normalForm_sound w σ order formulas
  refine .skip fun order => (normal _ _).bind fun _ plain => (normal _ _).bind fun _ swapped =>
    (normal _ _).bind fun _ cycled => Yields.check.imp fun _ h => ?_
  simp only [Bool.and_eq_true, beq_iff_eq] at h
  obtain ⟨⟨rfl, rfl⟩, linked⟩ := h
  have first : Invariant F formulas (swap a b) := fun w => (swapped w).symm.trans (plain w)
  have turn : Invariant F formulas (cycle (a :: b :: rest)) := fun w => (cycled w).symm.trans (plain w)
  have injective (set p q) : cycle set p = cycle set q → p = q := by
    fun_induction cycle set p <;> grind [cycle, swap]
  have injective := injective (a :: b :: rest)
  clear plain swapped cycled
  generalize cycle (a :: b :: rest) = σ at linked turn injective
  suffices ∀ x ∈ a :: b :: rest, Invariant F formulas (swap a x) from
    fun x hx y hy => (this x hx).symm.trans (this y hy)
  induction rest generalizing a b with
  | nil => simpa using ⟨.refl a, first⟩
  | cons c rest ih =>
    have ⟨ab, linked⟩ := Bool.and_eq_true_iff.1 linked
    have bc := (Bool.and_eq_true_iff.1 linked).1
    have next := turn.conjugate injective first
    rw [eq_of_beq ab, eq_of_beq bc] at next
    exact List.forall_mem_cons.2 ⟨.refl a, fun x hx => first.trans (ih b c next linked x hx)⟩

/-- The term keeps its value under a renaming that fixes these symbols. -/
def DependsOn (F : Terms) (t : Nat) (symbols : List Nat) : Prop :=
  ∀ (w : World F) (σ : Nat → Nat), (∀ p ∈ symbols, σ p = p) → (w.rename σ).val t = w.val t

theorem Terms.symbols_sound {terms : Terms} (le : terms ≤ F) {t symbols}
    (h : terms.symbols t = some symbols) : DependsOn F t symbols := by
  simp only [Terms.symbols] at h
  generalize terms.subterms [t] = inside at h
  split at h <;> cases h
  next closed =>
  simp only [Bool.and_eq_true, List.all_eq_true, Option.any_eq_true, Array.all_eq_true',
    HashSet.contains_ofList, List.contains_iff_mem] at closed
  obtain ⟨member, closed⟩ := closed
  intro w σ fixes
  induction t using Nat.strongRecOn with | _ t ih
  obtain ⟨node, found, -, args⟩ := closed t member
  have there := node_of_le le found
  have op : node.op.rename σ = node.op := by
    unfold Op.rename; split <;> try rfl
    next isSymbol =>
    rw [fixes _ (List.mem_filterMap.2 ⟨t, member, by rw [node_of_le terms.le_refl found, isSymbol]⟩), isSymbol]
  rw [((w.rename σ).is there).value, World.meaning_rename, op, (w.is there).value]
  congr 1
  exact List.map_congr_left fun a m =>
    ih a (w.arg_lt (there ▸ by simpa using m)) (args a (by simpa using m))

def Break.Holds (step : Break) (w : World F) : Prop :=
  ∀ other ∈ step.others, w.val step.term = ⟨step.sort, w.M.symbol other step.sort []⟩ →
    w.val step.term = ⟨step.sort, w.M.symbol step.member step.sort []⟩

theorem Break.Holds.clause {step : Break} {w : World F} (holds : step.Holds w) {other}
    (member : other ∈ step.others) : (step.clause other).any fun formula => (w.eval formula).toBool := by
  simpa [Break.clause, Op.meaning, Classical.or_iff_not_imp_left] using holds other member

def Symmetries.Hold (known : Symmetries) (formulas : List Nat) (w : World F) : Prop :=
  w.All formulas ∧ ∀ step ∈ known.steps, step.Holds w

structure Symmetries.Sound (F : Terms) (formulas : List Nat) (known : Symmetries) : Prop where
  sets : ∀ set ∈ known.sets, Interchangeable F formulas set
  terms : ∀ step ∈ known.steps, DependsOn F step.term step.symbols
  model : ∀ w : World F, w.All formulas → ∃ w : World F, known.Hold formulas w

theorem Symmetries.Sound.initial : Sound F formulas {} := ⟨nofun, nofun, fun w h => ⟨w, h, nofun⟩⟩

theorem Symmetries.Sound.cons {known : Symmetries} (sound : known.Sound F formulas) {step : Break}
    {sets} (good : ∀ set ∈ sets, Interchangeable F formulas set)
    (symmetric : Interchangeable F formulas (step.member :: step.others))
    (depends : DependsOn F step.term step.symbols)
    (absent : ∀ p ∈ step.member :: step.others, p ∉ step.symbols)
    (allowed : ∀ earlier ∈ known.steps, earlier.allows (step.member :: step.others)) :
    Sound F formulas ⟨sets, step :: known.steps⟩ := by
  refine ⟨good, List.forall_mem_cons.2 ⟨depends, sound.terms⟩, fun w all => ?_⟩
  obtain ⟨w, all, holds⟩ := sound.model w all
  by_cases now : step.Holds w; exact ⟨w, all, List.forall_mem_cons.2 ⟨now, holds⟩⟩
  simp only [Break.Holds, Classical.not_forall] at now
  obtain ⟨b, member, value, -⟩ := now
  refine ⟨w.rename (swap step.member b), (symmetric _ (.head _) _ (.tail _ member) w).2 all,
    List.forall_mem_cons.2 ⟨fun _ _ _ => ?_, fun earlier h other m => ?_⟩⟩
  · rw [depends w _ (by grind [swap]), value]; simp [swap]
  · have allows := allowed earlier h
    simp only [Break.allows, Bool.and_eq_true, Bool.or_eq_true, List.all_eq_true, bne_iff_ne,
      Bool.not_eq_true', List.contains_eq_mem, decide_eq_false_iff_not, decide_eq_true_eq,
      List.forall_mem_cons] at allows
    clear value
    have fixed : swap step.member b earlier.member = earlier.member := by grind [swap]
    rw [sound.terms earlier h w _ (by grind [swap])]
    simpa only [fixed] using holds earlier h (swap step.member b other) (by grind [swap])

theorem Symmetries.Sound.add {known : Symmetries} (sound : known.Sound F formulas) (member others term) :
    Yields F (known.add formulas member others term) fun (next, step) =>
      next.Sound F formulas ∧ next.steps = step :: known.steps := by
  refine .skip fun _ => .skip fun member => .skip fun others =>
    (Yields.look (P := fun found => ∀ symbols, found = some symbols → DependsOn F term symbols)
      fun _ le _ => Terms.symbols_sound le).bind fun _ depends => Yields.need.bind fun symbols found =>
    Yields.check.bind fun _ absent => Yields.check.bind fun _ allowed => ?_
  have absent : ∀ p ∈ member :: others, p ∉ symbols := by simpa using (Bool.and_eq_true_iff.1 absent).2
  have allowed := List.all_eq_true.1 allowed
  refine .ite (fun within => .pure ⟨?_, rfl⟩) fun _ => (checkInvariant_sound _).bind fun _ symmetric =>
    .pure ⟨sound.cons (List.forall_mem_cons.2 ⟨symmetric, sound.sets⟩) symmetric (depends _ found) absent allowed, rfl⟩
  simp only [List.any_eq_true, List.all_eq_true, List.contains_iff_mem] at within
  obtain ⟨set, known, within⟩ := within
  exact sound.cons sound.sets (fun a ha b hb => sound.sets set known a (within a ha) b (within b hb))
    (depends _ found) absent allowed

end Sworn
