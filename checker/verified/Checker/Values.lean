import Statement.Meaning

/-! # Facts about values, and that every operator gives a value of its result sort -/

namespace Sworn
variable {U : Universe}

namespace Value

@[simp] theorem sort_bool (b) : (bool b : Value U).sort = .bool := rfl
@[simp] theorem sort_int (n) : (int n : Value U).sort = .int := rfl
@[simp] theorem sort_real (x) : (real x : Value U).sort = .real := rfl
@[simp] theorem sort_bits {w} (x : BitVec w) : (bits x : Value U).sort = .bits w := rfl
@[simp] theorem sort_array (i e f) : (array i e f : Value U).sort = .array i e := rfl

@[simp] theorem as_mk (sort) (x : U.Set sort) : (⟨sort, x⟩ : Value U).as sort = x := by simp [as]
@[simp] theorem toBool_bool (b) : (bool b : Value U).toBool = b := as_mk ..
@[simp] theorem toBool_default : (default : Value U).toBool = false := as_mk ..
@[simp] theorem toInt_int (n) : (int n : Value U).toInt = n := as_mk ..
@[simp] theorem toReal_int (n) : (int n : Value U).toReal = n := by simp [toReal]
@[simp] theorem toReal_real (x) : (real x : Value U).toReal = x :=
  (if_neg (by simp)).trans (as_mk ..)
@[simp] theorem toWord_bits {w} (x : BitVec w) : (bits x : Value U).toWord = ⟨w, x⟩ :=
  congrArg (Word.mk w) (as_mk (U := U) (.bits w) x)
@[simp] theorem toFunction_array (i e f) : (array i e f : Value U).toFunction i e = f := as_mk ..

theorem mk_as {v : Value U} {sort} (h : v.sort = sort) : ⟨sort, v.as sort⟩ = v := by
  subst h; cases v; simp

theorem exists_mk {v : Value U} {sort} (h : v.sort = sort) : ∃ x, v = ⟨sort, x⟩ :=
  ⟨_, (mk_as h).symm⟩
theorem eq_bool {v : Value U} (h : v.sort = .bool) : v = bool v.toBool := (mk_as h).symm
theorem exists_bool {v : Value U} (h : v.sort = .bool) : ∃ b, v = bool b := exists_mk h
theorem exists_int {v : Value U} (h : v.sort = .int) : ∃ n, v = int n := exists_mk h
theorem exists_real {v : Value U} (h : v.sort = .real) : ∃ x, v = real x := exists_mk h
theorem exists_bits {v : Value U} {w} (h : v.sort = .bits w) : ∃ x : BitVec w, v = bits x :=
  exists_mk h
theorem exists_array {v : Value U} (h : v.sort.isArray) : ∃ i e f, v = array i e f := by
  obtain ⟨sort, f⟩ := v
  cases sort <;> first | contradiction | exact ⟨_, _, f, rfl⟩

theorem numeric_cases {v : Value U} (h : v.sort.isNumeric) :
    (∃ n, v = int n) ∨ ∃ x, v = real x := by
  obtain ⟨sort, x⟩ := v
  cases sort <;> first | contradiction | exact .inl ⟨x, rfl⟩ | exact .inr ⟨x, rfl⟩

@[simp] theorem bool_inj {a b} : (bool a : Value U) = bool b ↔ a = b :=
  ⟨fun h => by simpa using congrArg toBool h, congrArg _⟩
@[simp] theorem int_inj {a b} : (int a : Value U) = int b ↔ a = b :=
  ⟨fun h => by simpa using congrArg toInt h, congrArg _⟩
@[simp] theorem real_inj {a b} : (real a : Value U) = real b ↔ a = b :=
  ⟨fun h => by simpa using congrArg toReal h, congrArg _⟩
@[simp] theorem bits_inj {w} {a b : BitVec w} : (bits a : Value U) = bits b ↔ a = b :=
  ⟨fun h => by simpa using congrArg toWord h, congrArg _⟩

theorem toReal_of_int {v : Value U} (h : v.sort = .int) : v.toReal = v.toInt := if_pos h

end Value

@[simp] theorem Oracle.exact_equal (a b : Value U) : Oracle.exact.equal a b = true ↔ a = b := by
  simp [exact]

@[simp] theorem Oracle.exact_unequal (a b : Value U) : Oracle.exact.equal a b = false ↔ a ≠ b := by
  simp [exact]

@[simp] theorem chain_pair {α} (r : α → α → Bool) (a b) : chain r [a, b] = r a b := by simp [chain]

theorem Ty.cases_numeric {sort : Ty} (h : sort.isNumeric) : sort = .int ∨ sort = .real := by
  cases sort <;> simp_all [isNumeric]

theorem WordOp.sort_meaning (op : WordOp) (a b : Word) (n) :
    (Value.ofScalar (op.meaning a b n) : Value U).sort = op.result a.width b.width := by
  cases op <;> rfl

theorem Op.sort_meaning (oracle) (M : Model U) (op : Op) (args : List (Value U))
    (h : op.accepts (args.map (·.sort))) :
    (op.meaning oracle M args).sort = op.result (args.map (·.sort)) := by
  have first : (args.map (·.sort)).headD .bool = (args.getD 0 default).sort := by
    cases args <;> rfl
  have nth (i) : (args.map (·.sort)).getD i .bool = (args.getD i default).sort := by
    simp only [List.getD, List.getElem?_map]; cases args[i]? <;> rfl
  cases op <;> try rfl
  all_goals simp only [accepts, result, meaning, first, nth, Bool.and_eq_true, beq_iff_eq] at h ⊢
  case ite => have := nth 2; rw [h] at this; split; rfl; exact this.symm
  case add | sub | mul | abs =>
    generalize args.getD 0 default = a at h
    rcases Ty.cases_numeric h.1 with e | e <;> simp [e, apply_ite Value.sort]
  case store =>
    obtain ⟨i, e, f, eq⟩ := Value.exists_array h.1
    rw [eq]; rfl
  case word op => exact op.sort_meaning ..

end Sworn
