import Std.Data.HashMap
import Std.Data.HashSet
import Checker.Build

/-!
# The normal form of formulas under a renaming of symbols

It flattens `and` and `or` and drops their repeats, and sorts their arguments and those of `=` and
`distinct`. Each step keeps the meaning.
-/

namespace Sworn
open Std

/-- The subterms of the pending terms, oldest first. Its callers check what they need of it. -/
def Terms.subterms (terms : Terms) (pending : List Nat) (seen : HashSet Nat := {})
    (fuel : Nat := 2 ^ 30) : List Nat :=
  match pending, fuel with
  | [], _ | _, 0 => seen.toList.mergeSort
  | t :: rest, fuel + 1 =>
    if seen.contains t then terms.subterms rest seen fuel
    else terms.subterms ((terms.node t).args.toListAppend rest) (seen.insert t) fuel

def Op.rename (σ : Nat → Nat) : Op → Op
  | symbol position domain range => symbol (σ position) domain range
  | op => op

def dropRepeats : List Nat → List Nat
  | a :: b :: rest => if a = b then dropRepeats (b :: rest) else a :: dropRepeats (b :: rest)
  | items => items

def Terms.flatten (terms : Terms) (op : Op) (args : List Nat) : List Nat :=
  dropRepeats <| List.mergeSort <| args.flatMap fun a =>
    match terms.nodes[a]? with
    | some node => if node.op = op then node.args.toList else [a]
    | none => [a]

def normalNode (op : Op) (args : List Nat) : Build Nat :=
  if op = .and ∨ op = .or then do
    match ← Build.look (·.terms.flatten op args) with
    | [a] =>
      let node ← Build.node a
      Build.check "a term is ill-sorted" (node.sort == .bool)
      pure a
    | flat => Build.make op flat.toArray
  else if op = .eq ∨ op = .distinct then Build.make op args.mergeSort.toArray
  else Build.make op args.toArray

def normalsOf (normals : HashMap Nat Nat) : List Nat → Option (List Nat)
  | [] => some []
  | t :: rest => do (← normals[t]?) :: (← normalsOf normals rest)

/-- Adds the normal forms of the terms, which come after their arguments. -/
def normalise (σ : Nat → Nat) (normals : HashMap Nat Nat) : List Nat → Build (HashMap Nat Nat)
  | [] => pure normals
  | t :: rest => do
    let node ← Build.node t
    let args ← Build.need "a subterm is missing" (normalsOf normals node.args.toList)
    let normal ← normalNode (node.op.rename σ) args
    normalise σ (normals.insert t normal) rest

/-- The normal form of the conjunction of the formulas, whose subterms are `order`. -/
def normalForm (σ : Nat → Nat) (order formulas : List Nat) : Build Nat := do
  let normals ← normalise σ {} order
  normalNode .and (← Build.need "a subterm is missing" (normalsOf normals formulas))

variable {F : Terms}

/-- The world in which each symbol means what its image means here. -/
abbrev World.rename (w : World F) (σ : Nat → Nat) : World F :=
  ⟨w.sorted, w.U, { w.M with symbol := fun position => w.M.symbol (σ position) }⟩

def World.All (w : World F) (formulas : List Nat) : Prop := ∀ t ∈ formulas, (w.val t).toBool

theorem World.meaning_rename (w : World F) (σ) (op : Op) (args : List (Value w.U)) :
    op.meaning .exact (w.rename σ).M args = (op.rename σ).meaning .exact w.M args := by
  cases op <;> rfl

variable {w : World F}

theorem Terms.flatten_sound {terms : Terms} (le : terms ≤ F) {op} (junction : op = .and ∨ op = .or)
    (args : List Nat) :
    w.apply op ((terms.flatten op args).map w.val) = w.apply op (args.map w.val) := by
  have same (items : List Nat) (x) : x ∈ dropRepeats items ↔ x ∈ items := by
    fun_induction dropRepeats items <;> simp_all
  have members {xs ys : List Nat} (h : ∀ x, x ∈ xs ↔ x ∈ ys) :
      w.apply op (xs.map w.val) = w.apply op (ys.map w.val) := by
    rcases junction with rfl | rfl <;> simp only [World.apply, Op.meaning, Value.bool_inj] <;>
      rw [Bool.eq_iff_iff] <;> simp [h]
  rw [flatten, members fun x => (same _ x).trans List.mem_mergeSort]
  have value {a node} (found : terms.nodes[a]? = some node) := (w.is (node_of_le le found)).value
  rcases junction with rfl | rfl <;>
    simp only [World.apply, Op.meaning, List.all_map, List.any_map, List.all_flatMap, List.any_flatMap] <;>
    congr 2 <;> funext a <;> split <;> (try split) <;> try (simp; done)
  all_goals rename_i found isOp; simp only [Function.comp, value found, isOp, Op.meaning,
    Value.toBool_bool, List.all_map, List.any_map]

theorem normalNode_sound (w : World F) (op args) :
    Yields F (normalNode op args) (w.val · = w.apply op (args.map w.val)) := by
  refine .ite (fun junction => ?_) fun _ => .ite (fun comparison => ?_) fun _ => (Yields.make w).imp fun _ h => h.value
  · refine (Yields.look (P := fun flat : List Nat => w.apply op (flat.map w.val) = w.apply op (args.map w.val))
      fun _ le => Terms.flatten_sound le junction args).bind fun flat same => ?_
    rw [← same]; split
    · refine Yields.node.bind fun node found => Yields.check.bind fun _ isBool => .pure ?_
      obtain ⟨b, h⟩ := Value.exists_bool ((w.sort_of found).trans (eq_of_beq isBool))
      rcases junction with rfl | rfl <;> simp [Op.meaning, h]
    · exact (Yields.make w).imp fun _ h => h.value
  · refine (Yields.make w).imp fun _ h => h.value.trans ?_
    have perm := (List.mergeSort_perm args (· ≤ ·)).map w.val
    have allEqual (values : List (Value w.U)) : chain Oracle.exact.equal values ↔ values.Pairwise (· = ·) := by
      induction values with
      | nil => simp [chain]
      | cons a rest ih => cases rest <;> simp_all [chain]; grind
    rcases comparison with rfl | rfl <;> simp only [World.apply, Op.meaning, Value.bool_inj] <;>
      rw [Bool.eq_iff_iff]
    · rw [allEqual, allEqual]; exact perm.pairwise_iff Eq.symm
    · simp only [decide_eq_true_eq, Oracle.exact_unequal]; exact perm.pairwise_iff Ne.symm

def AreNormals (w : World F) (σ : Nat → Nat) (normals : HashMap Nat Nat) : Prop :=
  ∀ t normal, normals[t]? = some normal → w.val normal = (w.rename σ).val t

theorem AreNormals.map {σ normals} (sound : AreNormals w σ normals) {args found}
    (h : normalsOf normals args = some found) : found.map w.val = args.map (w.rename σ).val := by
  induction args generalizing found with
  | nil => cases h; rfl
  | cons t rest ih =>
    simp [normalsOf, Option.bind_eq_some_iff] at h
    obtain ⟨_, first, _, others, rfl⟩ := h
    simp [sound _ _ first, ih others]

theorem AreNormals.normalise {σ normals} (sound : AreNormals w σ normals) (order) :
    Yields F (normalise σ normals order) (AreNormals w σ) := by
  induction order generalizing normals with
  | nil => exact .pure sound
  | cons t rest ih =>
    refine Yields.node.bind fun node found => Yields.need.bind fun args known =>
      (normalNode_sound w _ _).bind fun normal value => ih fun s n h => ?_
    rw [HashMap.getElem?_insert] at h; split at h
    · obtain rfl : t = s := eq_of_beq ‹_›
      cases h
      rw [value, sound.map known, ((w.rename σ).is found).value, World.meaning_rename]
    · exact sound s n h

theorem normalForm_sound (w : World F) (σ order formulas) :
    Yields F (normalForm σ order formulas) fun t => (w.val t).toBool ↔ (w.rename σ).All formulas :=
  (AreNormals.normalise (w := w) (by simp [AreNormals]) order).bind fun _ sound =>
    Yields.need.bind fun _ known => (normalNode_sound w _ _).imp fun _ value => by
      rw [value, sound.map known]; simp [Op.meaning, World.All]

end Sworn
