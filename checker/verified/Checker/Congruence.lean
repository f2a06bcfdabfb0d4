import Checker.Axioms.Boolean
import Checker.Classes

/-!
# Congruence lemmas

Where the clause is false, the members of each class are equal, since an operator is a function of
its arguments' values. Each final test contradicts that.
-/

namespace Sworn
variable {base : Nat}

/-- The value of a positive literal that is a constant number or word. -/
def Table.constantOf (table : Table) (literal : Nat) : Option Rat :=
  if literal < 2 || literal % 2 == 1 then none
  else match table.terms.nodes[atom literal]? with
    | some ⟨.word (.const width value), _, _⟩ => some (BitVec.ofNat width value).toNat
    | some node => if node.sort.isNumeric then table.constants.get (atom literal) else none
    | none => none

/-- The arguments of a literal whose atom is `op`, if it has this sign. -/
@[inline] def Terms.argsOf (terms : Terms) (op : Op) (negated : Bool) (literal : Nat) :
    Option (Array Nat) :=
  if literal < 2 || (literal % 2 == 1) != negated then none
  else match terms.nodes[atom literal]? with
    | some node => if node.op.ctorIdx == op.ctorIdx && node.op == op then some node.args else none
    | none => none

namespace Classes

/--
A constant stays the root of its class, so two of them meet here. If they differ, `true` joins
`false`. Other roots are linked in the order of their hashes, which keeps the paths short.
-/
def join (classes : Classes base) (table : Table) (x y : Nat) : Classes base :=
  let x := classes.find x
  let y := classes.find y
  match table.constantOf x, table.constantOf y with
  | some p, some q =>
    let classes := classes.link x y
    if p == q then classes else classes.link (classes.find 0) (classes.find 1)
  | some _, none => classes.link y x
  | none, some _ => classes.link x y
  | none, none => if mix x 0 < mix y 0 then classes.link x y else classes.link y x

def joinTerms (classes : Classes base) (table : Table) (a b : Nat) : Classes base :=
  let x := table.terms.literal a
  let y := table.terms.literal b
  let classes := classes.join table x y
  if table.terms.sort a matches .bool then classes.join table (negate x) (negate y) else classes

def sameTerms (classes : Classes base) (terms : Terms) (a b : Nat) : Bool :=
  a == b || classes.same (terms.literal a) (terms.literal b)

/-- Supposes a literal false. -/
def deny (table : Table) (classes : Classes base) (literal : Nat) : Classes base :=
  let classes :=
    if literal < 2 || table.terms.nodes[atom literal]?.any (·.sort matches .bool) then
      (classes.join table literal 1).join table (negate literal) 0
    else classes
  match table.terms.argsOf .eq true literal with
  | some args => if h : args.size = 2 then classes.joinTerms table args[0] args[1] else classes
  | none => classes

def areCongruent (classes : Classes base) (terms : Terms) (s t : Nat) : Bool :=
  match terms.nodes[s]?, terms.nodes[t]? with
  | some s, some t =>
    s.op == t.op && (s.args.isEqv t.args (classes.sameTerms terms) ||
      s.op == .eq && s.args.size == 2 && s.args.reverse.isEqv t.args (classes.sameTerms terms))
  | _, _ => false

/-- Takes the pairs of terms from index `i` on. -/
def steps (classes : Classes base) (table : Table) (pairs : Array Nat) (i : Nat) :
    Option (Classes base) :=
  if h : i + 1 < pairs.size then
    if classes.areCongruent table.terms pairs[i] pairs[i + 1] then
      (classes.joinTerms table pairs[i] pairs[i + 1]).steps table pairs (i + 2)
    else none
  else if i == pairs.size then some classes else none

/-- Whether the classes make a literal true: an equality, or a negated `distinct`. -/
def implies (classes : Classes base) (terms : Terms) (literal : Nat) : Bool :=
  (terms.argsOf .eq false literal).any (fun args =>
    if h : args.size = 2 then classes.sameTerms terms args[0] args[1] else false) ||
  (terms.argsOf .distinct true literal).any fun args =>
    !chain (· != ·) (args.toList.map fun a => classes.find (terms.literal a)).mergeSort

end Classes

/-- None if the lemma is rejected. -/
def Forest.congruence (forest : Forest) (table : Table) (clause pairs : Array Nat) : Option Forest :=
  match (clause.foldl (Classes.deny table) forest.classes.clear).steps table pairs 0 with
  | some classes =>
    if classes.same 0 1 || clause.any (classes.implies table.terms) then some ⟨_, classes⟩ else none
  | none => none

variable {F : Terms} {w : World F} {table : Table} {classes : Classes base}

theorem Table.constantOf_sound (le : table.terms ≤ F) {literal q}
    (known : table.constantOf literal = some q) :
    w.U.cast q = if (w.valueOf literal).sort.isNumeric then (w.valueOf literal).toReal
      else w.U.cast (w.valueOf literal).toWord.bits.toNat := by
  unfold constantOf at known; split at known; contradiction
  have : w.valueOf literal = w.val (atom literal) := by grind [World.valueOf]
  rw [this]
  split at known <;> try contradiction
  next width value _ _ found =>
    have : w.val (atom literal) = .bits (BitVec.ofNat width value) :=
      (w.is (Terms.node_of_le le found)).value
    cases known; rw [this, Value.toWord_bits]; rfl
  next found =>
    split at known <;> try contradiction
    rw [w.sort_of (Terms.node_of_le le found), if_pos ‹_›, table.constants_sound F w le _ _ known]

theorem Terms.argsOf_sound {terms : Terms} (le : terms ≤ F) {op negated literal args}
    (found : terms.argsOf op negated literal = some args) :
    w.holds literal = ((op.meaning .exact w.M (args.toList.map w.val)).toBool ^^ negated) := by
  unfold argsOf at found; split at found; contradiction
  split at found <;> try contradiction
  next node there =>
  split at found <;> cases found
  obtain rfl : node.op = op := by grind
  rw [w.holds_atom (by grind), (w.is (Terms.node_of_le le there)).value]
  congr 1; grind

theorem toList_pair {args : Array Nat} (h : args.size = 2) : args.toList = [args[0], args[1]] := by
  obtain ⟨_ | ⟨_, _ | ⟨_, _ | _⟩⟩⟩ := args <;> simp at h; rfl

namespace Classes.Sound
variable (sound : classes.Sound w.valueOf) (le : table.terms ≤ F)
include sound le

theorem join {x y} (equal : w.valueOf x = w.valueOf y) : (classes.join table x y).Sound w.valueOf := by
  have roots : w.valueOf (classes.find x) = w.valueOf (classes.find y) := by
    rw [sound.find, sound.find, equal]
  simp only [Classes.join]; split
  next p q hp hq =>
    have : p = q := w.U.cast_inj.1 <| by
      rw [table.constantOf_sound le hp, table.constantOf_sound le hq, roots]
    simpa [this] using sound.link roots
  · exact sound.link roots.symm
  · exact sound.link roots
  · split; exact sound.link roots; exact sound.link roots.symm

theorem joinTerms {a b} (equal : w.val a = w.val b) : (classes.joinTerms table a b).Sound w.valueOf := by
  rw [← w.valueOf_literal le, ← w.valueOf_literal le] at equal
  have joined := sound.join le equal
  exact iteInduction (motive := (Classes.Sound · w.valueOf))
    (fun _ => joined.join le (by rw [w.valueOf_negate, w.valueOf_negate, equal])) fun _ => joined

theorem sameTerms {a b} (h : classes.sameTerms table.terms a b) : w.val a = w.val b := by
  simp only [Classes.sameTerms, Bool.or_eq_true, beq_iff_eq] at h
  rcases h with rfl | h; rfl
  simpa only [w.valueOf_literal le] using sound.same h

theorem deny {literal} (isFalse : w.holds literal = false) :
    (classes.deny table literal).Sound w.valueOf := by
  unfold Classes.deny
  extract_lets denied
  have next : denied.Sound w.valueOf := by
    refine iteInduction (motive := (Classes.Sound · w.valueOf)) (fun isBool => ?_) fun _ => sound
    have value : w.valueOf literal = .bool false := by
      rw [w.valueOf_bool, isFalse]
      simp only [Bool.or_eq_true, decide_eq_true_eq, Option.any_eq_true] at isBool
      refine isBool.imp_right fun ⟨node, found, h⟩ => ?_
      rw [w.sort_of (Terms.node_of_le le found)]; split at h <;> trivial
    exact (sound.join le (by simpa)).join le (by simp [w.valueOf_negate, value])
  split <;> try exact next
  next found =>
  split <;> try exact next
  next size =>
  refine next.joinTerms le ?_
  simpa [isFalse, toList_pair size, Op.meaning] using Terms.argsOf_sound (w := w) le found

theorem areCongruent {s t} (h : classes.areCongruent table.terms s t) : w.val s = w.val t := by
  have pointwise {xs ys : Array Nat} (h : xs.isEqv ys (classes.sameTerms table.terms)) :
      xs.toList.map w.val = ys.toList.map w.val := by
    obtain ⟨size, each⟩ := Array.isEqv_iff_rel.1 h
    exact List.ext_getElem (by simpa) fun i k _ => by
      simpa using sound.sameTerms le (each i (by simpa using k))
  unfold Classes.areCongruent at h; split at h <;> try contradiction
  next hs ht =>
  rw [(w.is (Terms.node_of_le le hs)).value, (w.is (Terms.node_of_le le ht)).value]
  simp only [Bool.and_eq_true, Bool.or_eq_true, beq_iff_eq] at h
  obtain ⟨op, straight | ⟨⟨isEq, size⟩, crossed⟩⟩ := h
  · rw [op, pointwise straight]
  · rw [← op, ← pointwise crossed, isEq, Array.toList_reverse, toList_pair size]
    simp [Op.meaning, Oracle.exact, eq_comm]

theorem steps {pairs i last} (h : classes.steps table pairs i = some last) : last.Sound w.valueOf := by
  fun_induction Classes.steps classes table pairs i <;> try contradiction
  case case1 congruent ih => exact ih (sound.joinTerms le (sound.areCongruent le congruent)) h
  case case3 => cases h; exact sound

theorem implies {literal} (h : classes.implies table.terms literal) : w.holds literal := by
  simp only [Classes.implies, Bool.or_eq_true, Option.any_eq_true] at h
  obtain ⟨args, found, h⟩ | ⟨args, found, h⟩ := h <;> rw [Terms.argsOf_sound le found]
  · split at h <;> try contradiction
    next size => simpa [toList_pair size, Op.meaning] using sound.sameTerms le h
  · suffices ¬(args.toList.map w.val).Pairwise (· ≠ ·) by simpa [Op.meaning]
    intro different
    have roots : (args.toList.map fun a => classes.find (table.terms.literal a)).Nodup :=
      List.pairwise_map.2 <| (List.pairwise_map.1 different).imp fun differ same =>
        differ (sound.sameTerms le (by simp [Classes.sameTerms, Classes.same, same]))
    have never (items : List Nat) (h : items.Nodup) : chain (· != ·) items :=
      chain_iff.2 fun i bound =>
        bne_iff_ne.2 (List.pairwise_iff_getElem.1 h i (i + 1) (by omega) bound (by omega))
    simp [never _ ((List.mergeSort_perm ..).nodup_iff.2 roots)] at h

end Classes.Sound

theorem Forest.congruence_sound (le : table.terms ≤ F) {forest clause pairs last}
    (accepted : congruence forest table clause pairs = some last) : w.Satisfies clause := by
  refine Classical.byContradiction fun fails => ?_
  have isFalse : ∀ literal ∈ clause, w.holds literal = false := by simpa [World.Satisfies] using fails
  have start : (clause.foldl (Classes.deny table) forest.classes.clear).Sound w.valueOf :=
    Array.foldl_induction (fun _ (classes : Classes _) => classes.Sound w.valueOf)
      (Classes.clear_sound _) fun _ _ h => h.deny le (isFalse _ (by simp))
  unfold congruence at accepted; split at accepted <;> try contradiction
  next stepped =>
  have sound := start.steps le stepped
  split at accepted <;> try contradiction
  next h =>
  obtain h | h := Bool.or_eq_true_iff.1 h
  · simpa using sound.same h
  · obtain ⟨literal, member, h⟩ := Array.any_eq_true'.1 h
    exact fails ⟨literal, member, sound.implies le h⟩

end Sworn
