import Statement.Reader
import Statement.Report
import Checker.Decode.Records
import Checker.Unsat

/-! # The loop over commands and records -/

namespace Sworn
open Decode

def Failure.atRecord (index : Nat) : Failure → Failure
  | rejected cause => rejected s!"record {index}: {cause}"
  | uncovered what => uncovered s!"record {index}: {what}"
  | failure => failure

inductive Progress where
  | more (state : State) (slots : Slots)
  | answer (verdict : Verdict) (state : State) (slots : Slots)

@[inline] def checkRecord (source : Source) (goal : Goal) (state : State) (slots : Slots) :
    Build Progress := do
  let offset := slots.offset
  let (record, slots) ← slots.next source
  let answers (query : Nat) :=
    Build.check "the record answers another query" (query == if goal.isDimacs then 0 else goal.position)
  match record with
  | .name => pure (.more state slots)
  | .step step => return .more (← state.step goal step) slots
  | .unsat query slot core =>
    answers query; state.unsat goal slot core; pure (.answer (.unsat core) state slots)
  | .sat query => answers query; pure (.answer .unchecked state slots)
  | .unknown query => answers query; pure (.answer .unknown state slots)
  -- An early `end` is read again for each query that is left.
  | .end => pure (.answer .unknown state { slots with offset, count := slots.count - 1 })

/-- Checks records until one answers the query. It is outside `Build`, which has no tail calls. -/
def answer (source : Source) (goal : Goal) (state : State) (slots : Slots) (table : Table) :
    (fuel : Nat) → Except Failure (Verdict × State × Slots × Table)
  | 0 => throw (.rejected "the certificate is cut short")
  | fuel + 1 =>
    let index := slots.count + 1
    match checkRecord source goal state slots table with
    | .error failure => throw (failure.atRecord index)
    | .ok (.more state slots) table _ => answer source goal state slots table fuel
    | .ok (.answer verdict state slots) table _ => pure (verdict, state, slots, table)

/-- After the last query only `delete` and `end` may come, and nothing after `end`. -/
def finish (source : Source) (slots : Slots) : (fuel : Nat) → Build Unit
  | 0 => Build.reject "the certificate is cut short"
  | fuel + 1 => do
    match ← slots.next source with
    | (.step (.delete _), slots) => finish source slots fuel
    | (.end, slots) => Build.check "something follows `end`" (slots.offset == source.bytes.size)
    | _ => Build.reject "a record follows the last query"

def run (source : Source) (fault : Option String) (context : Context) (scopes : Scopes) (marks : Marks)
    (memory : Memory) (slots : Slots) (table : Table) : List Command → Report
  | [] =>
    -- The rest of the certificate may be about the commands that were not read.
    if fault.isSome && !source.isDimacs then ⟨[], fault.map .unread⟩
    else match finish source slots source.bytes.size table with
      | .ok .. => ⟨[], fault.map .unread⟩
      | .error failure => ⟨[], failure⟩
  | .query assumptions :: rest =>
    let goal := ⟨⟨context.assertions, assumptions⟩, context.position, source.isDimacs⟩
    let source := { source with position := context.position }
    match answer source goal ⟨scopes.enter, marks, memory, {}⟩ slots table source.bytes.size with
    | .error failure => ⟨[], failure⟩
    | .ok (verdict, ⟨scopes, marks, memory, _⟩, slots, table) =>
      let later := run source fault (context.after (.query assumptions)) (scopes.leave context.position)
        marks memory slots table rest
      { later with verdicts := verdict :: later.verdicts }
  | command :: rest =>
    run source fault (context.after command) (scopes.after context command) marks memory slots table rest

/-- Checks a certificate against a problem. -/
def check (problem certificate : ByteArray) : Report :=
  match Decode.header certificate, read problem with
  | .error cause, _ | _, .error cause => ⟨[], some (.unreadable cause)⟩
  | .ok (), .ok ⟨terms, commands, variables, fault⟩ =>
    match Table.ofTerms terms with
    | none => ⟨[], some (.unreadable "the reader built an ill-sorted term")⟩
    | some table =>
      run ⟨certificate, commands, variables, 0⟩ fault {} {} {} {} {} table commands.toList

variable {F : Terms} {goal : Goal} {state : State}

def Verdict.Holds (F : Terms) (query : Query) (verdict : Verdict) : Prop :=
  ∀ core, verdict = .unsat core → ∀ w : World F, ¬w.All (query.formulasOf core)

theorem State.Sound.checkRecord (sound : state.Sound F goal) (source slots) :
    Yields F (checkRecord source goal state slots) fun
      | .more state _ => state.Sound F goal
      | .answer verdict state _ => state.Sound F goal ∧ verdict.Holds F goal.toQuery := by
  refine .skip fun (record, _) => ?_
  cases record with
  | name => exact .pure sound
  | step step => exact (sound.step step).bind fun _ h => .pure h
  | unsat => exact .skip fun _ => (sound.unsat ..).bind fun _ h => .pure ⟨sound, fun | _, rfl => h⟩
  | sat | unknown => exact .skip fun _ => .pure ⟨sound, nofun⟩
  | «end» => exact .pure ⟨sound, nofun⟩

theorem answer_sound {source slots table fuel verdict next rest last}
    (answered : answer source goal state slots table fuel = .ok (verdict, next, rest, last)) :
    table.terms ≤ last.terms ∧ ∀ F, last.terms ≤ F → state.Sound F goal →
      next.Sound F goal ∧ verdict.Holds F goal.toQuery := by
  induction fuel generalizing state slots table with
  | zero => cases answered
  | succ fuel ih =>
    simp only [answer] at answered
    split at answered
    · cases answered
    next grown ran =>
      have ⟨further, holds⟩ := ih answered
      exact ⟨Terms.le_trans grown further, fun F le sound =>
        holds F le ((sound.checkRecord ..).run ran (Terms.le_trans further le))⟩
    next grown ran =>
      cases answered
      exact ⟨grown, fun F le sound => (sound.checkRecord ..).run ran le⟩

theorem run_sound {terms : Terms} {source fault context scopes marks memory slots table commands}
    (le : terms ≤ table.terms)
    (sound : ∀ F, table.terms ≤ F →
      scopes.Sound F context.assertions context.position ∧ ∀ w : World F, memory.Sound w)
    {k : Nat} {core} (verified : (run source fault context scopes marks memory slots table commands).verdicts[k]?
      = some (.unsat core)) :
    ∃ query, (context.queries commands)[k]? = some query ∧ ¬terms.Satisfiable (query.formulasOf core) := by
  fun_induction run source fault context scopes marks memory slots table commands generalizing k <;>
    try contradiction
  next goal _ verdict _ _ _ _ _ table answered _ ih =>
    have ⟨grown, holds⟩ := answer_sound answered
    have after (F) (le : table.terms ≤ F) :=
      have ⟨scopes, memory⟩ := sound F (Terms.le_trans grown le)
      holds F le ⟨(scopes.enter (extra := fun _ => True)).1, scopes.enter.2, memory, .initial⟩
    cases k with
    | zero =>
      refine ⟨_, rfl, fun ⟨U, M, all⟩ => ?_⟩
      exact (after _ (Terms.le_refl _)).2 core (Option.some.inj verified) ⟨table.sorted, U, M⟩
        fun t member => Terms.true_of_le M (Terms.le_trans le grown) (all t member)
    | succ k =>
      exact ih (Terms.le_trans le grown)
        (fun F le => have ⟨state, _⟩ := after F le; ⟨state.fit.leave state.store, state.memory⟩) verified
  next command _ isOther ih =>
    rw [Context.queries]
    · exact ih le (fun F le => (sound F le).imp_left (·.after command)) verified
    · exact isOther

end Sworn
