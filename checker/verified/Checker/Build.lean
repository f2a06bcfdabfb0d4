import Statement.Failure
import Checker.Constants

/-!
# Computations that add terms to the table, and a Hoare logic for them

`Build` carries the proof that the table only grows. `Yields F program P` says that the result
satisfies `P` whenever the table goes on to grow into `F`.
-/

namespace Sworn

structure Table where
  terms : Terms
  constants : Constants
  sorted : terms.WellSorted
  constants_sound : ∀ F (w : World F), terms ≤ F → constants.Sound w

inductive Build.Result (before : Table) (α : Type) where
  | ok (value : α) (table : Table) (grown : before.terms ≤ table.terms)
  | error (failure : Failure)

def Build (α : Type) := (table : Table) → Build.Result table α

variable {α β : Type} {F : Terms}

/-- Checks the reader's terms. -/
def Table.ofTerms (terms : Terms) : Option Table :=
  if sorted : ∀ t, (h : t < terms.nodes.size) → terms.isSorted t terms.nodes[t] then
    some ⟨terms, Constants.extend #[] terms,
      fun t _ found => by obtain ⟨h, rfl⟩ := Array.getElem?_eq_some_iff.1 found; exact sorted t h,
      fun _ _ le => Constants.extend_sound le (by simp [Constants.Sound, Constants.get])⟩
  else none

theorem Table.le_ofTerms {terms table} (made : ofTerms terms = some table) : terms ≤ table.terms := by
  unfold ofTerms at made; split at made <;> cases made; exact terms.le_refl

namespace Build

@[always_inline] instance : Monad Build where
  pure value := fun table => .ok value table table.terms.le_refl
  bind first second := fun table =>
    match first table with
    | .error failure => .error failure
    | .ok value middle grown =>
      match second value middle with
      | .error failure => .error failure
      | .ok value last further => .ok value last (Terms.le_trans grown further)

@[inline] def fail (failure : Failure) : Build α := fun _ => .error failure
@[inline] def reject (cause : String) : Build α := fail (.rejected cause)

instance : Inhabited (Build α) := ⟨reject ""⟩

/-- Reads the table. The result must not hold it, or the next new term would copy it. -/
@[inline] def look (f : Table → α) : Build α := fun table => .ok (f table) table table.terms.le_refl

@[inline] def need (cause : String) : Option α → Build α
  | some value => pure value
  | none => reject cause

@[inline] def check (cause : String) (condition : Bool) : Build Unit :=
  if condition then pure () else reject cause

@[inline] def explain (f : Failure → Failure) (program : Build α) : Build α := fun table =>
  match program table with
  | .error failure => .error (f failure)
  | result => result

@[inline] def node (t : Nat) : Build Node := do
  need "a term does not exist" (← look (·.terms.nodes[t]?))

def make (op : Op) (args : Array Nat) : Build Nat := fun ⟨terms, constants, sorted, sound⟩ =>
  match made : terms.make op args with
  | none => .error (.rejected "a term is ill-sorted")
  | some (t, terms) =>
    have ⟨grown, keeps, _⟩ := Terms.make_spec made
    .ok t ⟨terms, constants.extend terms, keeps sorted,
      fun F w le => Constants.extend_sound le (sound F w (Terms.le_trans grown le))⟩ grown

@[inline] def literal (t : Nat) : Build Nat := look (·.terms.literal t)

end Build

def Yields (F : Terms) (program : Build α) (P : α → Prop) : Prop :=
  ∀ table value last grown, program table = .ok value last grown → last.terms ≤ F → P value

namespace Yields
variable {P : α → Prop} {Q : β → Prop} {program : Build α}

theorem pure {value} (h : P value) : Yields F (pure value) P := by
  intro _ _ _ _ run _; cases run; exact h

theorem bind {next : α → Build β} (first : Yields F program P)
    (second : ∀ value, P value → Yields F (next value) Q) : Yields F (program >>= next) Q := by
  intro table value last grown run le
  simp only [Bind.bind] at run
  split at run <;> try contradiction
  split at run <;> try contradiction
  cases run
  exact second _ (first _ _ _ _ ‹_› (Terms.le_trans ‹_› le)) _ _ _ _ ‹_› le

theorem imp {R : α → Prop} (h : Yields F program P) (weaken : ∀ value, P value → R value) :
    Yields F program R := fun _ _ _ _ run le => weaken _ (h _ _ _ _ run le)

theorem any : Yields F program fun _ => True := fun _ _ _ _ _ _ => trivial

/-- Passes over a step of which nothing has to be known. -/
theorem skip {next : α → Build β} (h : ∀ value, Yields F (next value) Q) :
    Yields F (program >>= next) Q := any.bind fun value _ => h value

theorem all {ι : Sort _} {R : ι → α → Prop} (h : ∀ i, Yields F program (R i)) :
    Yields F program fun value => ∀ i, R i value := fun _ _ _ _ run le i => h i _ _ _ _ run le

theorem and {R : α → Prop} (h : Yields F program P) (k : Yields F program R) :
    Yields F program fun value => P value ∧ R value :=
  fun _ _ _ _ run le => ⟨h _ _ _ _ run le, k _ _ _ _ run le⟩

theorem fail {failure} : Yields F (.fail failure) P := nofun
theorem reject {cause} : Yields F (.reject cause) P := nofun

theorem look {f : Table → α} (h : ∀ table, table.terms ≤ F → P (f table)) :
    Yields F (.look f) P := by
  intro _ _ _ _ run le; cases run; exact h _ le

theorem need {cause} {option : Option α} : Yields F (.need cause option) (option = some ·) := by
  cases option; exact reject; exact pure rfl

theorem check {cause condition} : Yields F (.check cause condition) fun _ => condition = true := by
  cases condition; exact reject; exact pure rfl

theorem explain {f} (h : Yields F program P) : Yields F (program.explain f) P := by
  intro table value last grown run
  simp only [Build.explain] at run
  split at run; contradiction; exact h _ _ _ _ run

theorem ite {c} [Decidable c] {other : Build α} (yes : c → Yields F program P)
    (no : ¬c → Yields F other P) : Yields F (if c then program else other) P := by
  split; exact yes ‹_›; exact no ‹_›

theorem lookSome {f : Table → Option α} {cause} {next : α → Build β}
    (h : ∀ table, table.terms ≤ F → ∀ value, f table = some value → Yields F (next value) Q) :
    Yields F (do next (← Build.need cause (← Build.look f))) Q :=
  (look (P := fun found => ∀ value, found = some value → Yields F (next value) Q) h).bind
    fun _ k => need.bind k

theorem node {t} : Yields F (.node t) (F.node t = ·) :=
  (look (P := fun found => ∀ node, found = some node → F.node t = node)
    fun _ le _ => Terms.node_of_le le).bind fun _ h => need.imp h

theorem make (w : World F) {op args} : Yields F (.make op args) (w.Is · op args.toList) := by
  intro table value last grown run le
  simp only [Build.make] at run
  split at run <;> try contradiction
  next made =>
  obtain ⟨_, _, _, found⟩ := Terms.make_spec made
  split at run
  cases run
  exact w.is (Terms.node_of_le le found)

theorem literal (w : World F) {t} : Yields F (.literal t) (w.holds · = (w.val t).toBool) :=
  look fun _ le => w.holds_literal le t

theorem run (h : Yields F program P) {table value last grown}
    (ran : program table = .ok value last grown) (le : last.terms ≤ F) : P value := h _ _ _ _ ran le

end Yields

attribute [irreducible] Yields

mutual
def Expr.build : Expr → Build Nat
  | .term t => pure t
  | .app op args => do .make op (← Expr.buildAll #[] args)

def Expr.buildAll (built : Array Nat) : List Expr → Build (Array Nat)
  | [] => pure built
  | expr :: rest => do Expr.buildAll (built.push (← expr.build)) rest
end

noncomputable def World.eval (w : World F) : Expr → Value w.U
  | .term t => w.val t
  | .app op args => op.meaning .exact w.M (args.map w.eval)

@[simp] theorem World.eval_term (w : World F) (t) : w.eval (.term t) = w.val t := by rw [eval]
@[simp] theorem World.eval_app (w : World F) (op args) :
    w.eval (.app op args) = op.meaning .exact w.M (args.map w.eval) := by rw [eval]

mutual
theorem Expr.build_sound (w : World F) : ∀ expr : Expr, Yields F expr.build (w.val · = w.eval expr)
  | .term _ => .pure (by simp)
  | .app _ args => (buildAll_sound w #[] args).bind fun _ h =>
    (Yields.make w).imp fun _ is => by simp [is.value, h]

theorem Expr.buildAll_sound (w : World F) (built) : ∀ exprs, Yields F (buildAll built exprs)
    (·.toList.map w.val = built.toList.map w.val ++ exprs.map w.eval)
  | [] => .pure (by simp)
  | expr :: rest => (build_sound w expr).bind fun _ h =>
    (buildAll_sound w _ rest).imp fun _ k => by simp [k, h]
end

/-- The literal of a formula. An outer `not` takes no term. -/
def Expr.literal : Expr → Build Nat
  | .app .not [formula] => do return negate (← formula.literal)
  | formula => do .literal (← formula.build)

theorem Expr.literal_sound (w : World F) (expr : Expr) :
    Yields F expr.literal (w.holds · = (w.eval expr).toBool) := by
  fun_induction literal expr
  case case1 ih => exact ih.bind fun _ h => .pure (by simp [h, Op.meaning])
  case case2 => exact (build_sound w _).bind fun _ h => h ▸ .literal w

def Expr.clause (built : Array Nat) : List Expr → Build (Array Nat)
  | [] => pure built
  | formula :: rest => do clause (built.push (← formula.literal)) rest

theorem Expr.clause_sound (w : World F) (built) (formulas : List Expr)
    (holds : w.Satisfies built ∨ formulas.any fun formula => (w.eval formula).toBool) :
    Yields F (clause built formulas) w.Satisfies := by
  induction formulas generalizing built with
  | nil => exact .pure (by simpa using holds)
  | cons formula rest ih =>
    refine (literal_sound w formula).bind fun literal h => ih _ ?_
    simp only [World.Satisfies, Array.mem_push, List.any_cons, Bool.or_eq_true] at *
    grind

end Sworn
