import Checker.Run

/-!
# The theorems

`check` is the function that `Main.lean` runs on the bytes of the two files. All else that the
statements mention is defined under `Statement/`.
-/

namespace Sworn

/-- The core of a query that is `verified unsat` has no model, given the untracked assertions. -/
theorem check_core {problem certificate : ByteArray} {k : Nat} {core : Core}
    (verified : (check problem certificate).verdicts[k]? = some (.unsat core)) :
    ∃ script query, read problem = .ok script ∧ script.queries[k]? = some query ∧
      ¬script.terms.Satisfiable (query.formulasOf core) := by
  unfold check at verified
  split at verified <;> try contradiction
  next wasRead =>
  split at verified <;> try contradiction
  next made =>
  have ⟨query, found, refuted⟩ := run_sound (Table.le_ofTerms made)
    (fun _ _ => ⟨.initial, fun _ => .initial⟩) verified
  exact ⟨_, query, wasRead, found, refuted⟩

/-- If query `k` is `verified unsat`, no model satisfies its assertions and assumptions. -/
theorem check_unsat {problem certificate : ByteArray} {k : Nat} {core : Core}
    (verified : (check problem certificate).verdicts[k]? = some (.unsat core)) :
    ∃ script query, read problem = .ok script ∧ script.queries[k]? = some query ∧
      ¬script.terms.Satisfiable query.formulas := by
  have ⟨script, query, wasRead, found, refuted⟩ := check_core verified
  exact ⟨script, query, wasRead, found, fun ⟨U, M, all⟩ =>
    refuted ⟨U, M, fun t member => all t (query.formulasOf_subset core member)⟩⟩

end Sworn
