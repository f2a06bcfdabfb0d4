import Checker.Values

/-!
# Worlds: a well-sorted table of terms, with a model

The checker's table only grows. So every invariant is stated about one later table `F`, and a term
has one value for the whole run.
-/

namespace Sworn

instance : LE Terms :=
  ⟨fun a b => ∀ (i : Nat) (node : Node), a.nodes[i]? = some node → b.nodes[i]? = some node⟩

namespace Terms
variable {a b c : Terms}

theorem le_refl (a : Terms) : a ≤ a := fun _ _ h => h
theorem le_trans (h : a ≤ b) (k : b ≤ c) : a ≤ c := fun i n e => k i n (h i n e)

theorem node_eq (terms : Terms) (t) : terms.node t = terms.nodes[t]?.getD default := by
  simp only [node, getElem!_def]; split <;> simp [*]

theorem node_of_le (h : a ≤ b) {t node} (found : a.nodes[t]? = some node) : b.node t = node := by
  simp [node_eq, h t node found]

theorem node_of_lt (h : a ≤ b) {t} (bound : t < a.nodes.size) : b.node t = a.node t :=
  (node_of_le h (Array.getElem?_eq_getElem bound)).trans
    (node_of_le a.le_refl (Array.getElem?_eq_getElem bound)).symm

theorem sorts_eq (terms : Terms) (args) : terms.sorts args = args.toList.map terms.sort := by
  rw [sorts, ← Array.foldr_toList]; induction args.toList <;> simp [*]

theorem sorts_of_le (h : a ≤ b) {args : Array Nat} (bound : ∀ t ∈ args, t < a.nodes.size) :
    b.sorts args = a.sorts args := by
  rw [sorts_eq, sorts_eq]
  exact List.map_congr_left fun t m => by rw [sort, sort, node_of_lt h (bound t (by simpa using m))]

/-- The arguments of node `t` come before it, and its sorts fit. -/
def isSorted (terms : Terms) (t : Nat) (node : Node) : Bool :=
  let sorts := terms.sorts node.args
  node.args.all (· < t) && node.op.accepts sorts && node.sort == node.op.result sorts

def WellSorted (terms : Terms) : Prop :=
  ∀ (t : Nat) (node : Node), terms.nodes[t]? = some node → terms.isSorted t node

theorem isSorted_iff {terms : Terms} {t node} : terms.isSorted t node ↔
    (∀ arg ∈ node.args, arg < t) ∧ node.op.accepts (terms.sorts node.args) ∧
      node.sort = node.op.result (terms.sorts node.args) := by
  simp only [isSorted, Bool.and_eq_true, Array.all_eq_true', decide_eq_true_eq, beq_iff_eq, and_assoc]

theorem WellSorted.node {terms : Terms} (h : terms.WellSorted) (t) :
    terms.isSorted t (terms.node t) := by
  rw [node_eq]
  cases found : terms.nodes[t]? with
  | some node => exact h t node found
  | none => simp [isSorted_iff, default, sorts, Op.accepts, Op.result]

theorem make_spec {op args t} (made : a.make op args = some (t, b)) :
    a ≤ b ∧ (a.WellSorted → b.WellSorted) ∧ ∃ sort, b.nodes[t]? = some ⟨op, args, sort⟩ := by
  have passes {α} (hash) (test : α → Bool) (x) (chain : Chain α) :
      chain.find? hash test = some x → test x := by
    induction chain <;> grind [Chain.find?]
  simp only [make] at made
  split at made
  next found =>
    cases made
    have := passes _ _ _ _ found
    simp only [Option.any_eq_true, Bool.and_eq_true, beq_iff_eq] at this
    obtain ⟨node, there, rfl, rfl⟩ := this
    exact ⟨a.le_refl, id, _, there⟩
  split at made <;> try contradiction
  next accepted =>
  simp only [accepts, Bool.and_eq_true, Array.all_eq_true', decide_eq_true_eq] at accepted
  have nodes : b.nodes = a.nodes.push ⟨op, args, op.result (a.sorts args)⟩ := by cases made; rfl
  have last : t = a.nodes.size := by cases made; rfl
  have le : a ≤ b := fun i node h => by rw [nodes]; grind
  refine ⟨le, fun sorted i node found => ?_, _, by rw [nodes, last, Array.getElem?_push_size]⟩
  rw [nodes, Array.getElem?_push] at found
  split at found
  · cases found; subst i; simpa [isSorted_iff, sorts_of_le le accepted.1] using accepted
  · have old := isSorted_iff.1 (sorted i node found)
    have := (Array.getElem?_eq_some_iff.1 found).1
    rwa [isSorted_iff, sorts_of_le le fun t m => Nat.lt_trans (old.1 t m) this]

theorem value_of_le {U} (oracle) (M : Model U) (h : a ≤ b) {t} (bound : t < a.nodes.size) :
    b.value oracle M t = a.value oracle M t := by
  induction t using Nat.strongRecOn with | _ t ih
  rw [value, value, node_of_lt h bound]
  congr 1
  exact List.map_congr_left fun arg _ => by split; exact ih _ ‹_› (by omega); rfl

theorem true_of_le {U} (M : Model U) (h : a ≤ b) {t} (holds : (a.value .exact M t).toBool) :
    (b.value .exact M t).toBool := by
  by_cases bound : t < a.nodes.size
  · rwa [value_of_le _ M h bound]
  · have : a.node t = ⟨.false, #[], .bool⟩ := by simp [node_eq, bound, default]
    rw [value, this] at holds
    simp [Op.meaning] at holds

end Terms

structure World (F : Terms) where
  sorted : F.WellSorted
  U : Universe
  M : Model U

namespace World
variable {F : Terms} (w : World F)

noncomputable def val (t : Nat) : Value w.U := F.value .exact w.M t

noncomputable abbrev apply (op : Op) (args : List (Value w.U)) := op.meaning .exact w.M args

include w in
theorem arg_lt {t arg} (member : arg ∈ (F.node t).args) : arg < t :=
  (Terms.isSorted_iff.1 (w.sorted.node t)).1 arg member

theorem val_eq (t) : w.val t = w.apply (F.node t).op ((F.node t).args.toList.map w.val) := by
  rw [val, Terms.value]
  congr 1
  exact List.map_congr_left fun arg member => if_pos (w.arg_lt (by simpa using member))

theorem sort_val (t) : (w.val t).sort = F.sort t := by
  induction t using Nat.strongRecOn with | _ t ih
  have ⟨bound, accepted, result⟩ := Terms.isSorted_iff.1 (w.sorted.node t)
  have : F.sorts (F.node t).args = ((F.node t).args.toList.map w.val).map (·.sort) := by
    rw [Terms.sorts_eq, List.map_map]
    exact List.map_congr_left fun arg m => (ih arg (bound arg (by simpa using m))).symm
  rw [this] at accepted result
  rw [val_eq, Op.sort_meaning _ _ _ _ accepted, Terms.sort, result]

/-- What is known of a term `t` that is `op` on `args`. -/
structure Is (t : Nat) (op : Op) (args : List Nat) : Prop where
  value : w.val t = op.meaning .exact w.M (args.map w.val)
  accepts : op.accepts (args.map fun arg => (w.val arg).sort)

theorem is {t node} (found : F.node t = node) : w.Is t node.op node.args.toList := by
  subst found
  refine ⟨w.val_eq t, ?_⟩
  simpa only [sort_val, Terms.sorts_eq] using (Terms.isSorted_iff.1 (w.sorted.node t)).2.1

theorem sort_of {t node} (found : F.node t = node) : (w.val t).sort = node.sort :=
  found ▸ w.sort_val t

end World

/-!
A *literal* is 0 for `true`, or `2 * t + 2` for the term `t`, plus one if it is negated.
-/

@[inline] def negate (literal : Nat) : Nat := if literal % 2 == 0 then literal + 1 else literal - 1
@[inline] def positive (term : Nat) : Nat := 2 * term + 2
/-- The term of a literal other than `true` and `false`. -/
@[inline] def atom (literal : Nat) : Nat := literal / 2 - 1

/-- The literal of a term: `not` goes into the sign, and `false` is `true` negated. -/
def Terms.literal (terms : Terms) (t : Nat) : Nat :=
  match terms.nodes[t]? with
  | some ⟨.true, _, _⟩ => 0
  | some ⟨.false, _, _⟩ => 1
  | some ⟨.not, args, _⟩ => if args[0]! < t then negate (terms.literal args[0]!) else positive t
  | _ => positive t

namespace World
variable {F : Terms} (w : World F)

noncomputable def holds (literal : Nat) : Bool :=
  (literal < 2 || (w.val (atom literal)).toBool) ^^ literal % 2 == 1

def Satisfies (clause : Array Nat) : Prop := ∃ literal ∈ clause, w.holds literal

@[simp] theorem holds_zero : w.holds 0 = true := by simp [holds]
@[simp] theorem holds_one : w.holds 1 = false := by simp [holds]

@[simp] theorem holds_negate (literal) : w.holds (negate literal) = !w.holds literal := by
  have : atom (negate literal) = atom literal := by grind [atom, negate]
  simp only [holds, this]; grind [negate]

@[simp] theorem holds_positive (t) : w.holds (positive t) = (w.val t).toBool := by
  have : atom (positive t) = t := by grind [atom, positive]
  simp only [holds, this]; grind [positive]

theorem holds_atom {literal} (h : 2 ≤ literal) :
    w.holds literal = ((w.val (atom literal)).toBool ^^ literal % 2 == 1) := by
  simp [holds, Nat.not_lt.2 h]

theorem val_not {t args sort} (found : F.node t = ⟨.not, args, sort⟩) :
    ∃ b, w.val args[0]! = .bool b ∧ w.val t = .bool (!b) := by
  obtain ⟨args⟩ := args
  have ⟨value, accepts⟩ := w.is found
  simp [Op.accepts] at accepts
  obtain ⟨a, rfl, isBool⟩ := accepts
  obtain ⟨b, eq⟩ := Value.exists_bool isBool
  exact ⟨b, by simpa, by simp [value, Op.meaning, eq]⟩

theorem holds_literal {terms : Terms} (le : terms ≤ F) (t) :
    w.holds (terms.literal t) = (w.val t).toBool := by
  fun_induction Terms.literal terms t <;> try exact w.holds_positive _
  case case1 found | case2 found => simp [(w.is (Terms.node_of_le le found)).value, Op.meaning]
  case case3 found _ ih =>
    obtain ⟨b, arg, value⟩ := w.val_not (Terms.node_of_le le found)
    rw [holds_negate, ih, arg, value]; simp

end World
end Sworn
