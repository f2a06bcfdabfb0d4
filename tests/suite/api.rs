//! The Rust API.

use std::time::Duration;
use sworn::{Answer, BigRational, Config, Datatype, Error, Reason, Solver, Sort, Term, Value};
use sworn_checker::Verdict;

fn int(value: i64) -> Value {
    Value::Int(value.into())
}

/// Asserts that 14 pigeons have a hole each among 13, which is too hard to refute.
fn assert_pigeons(solver: &mut Solver) -> Result<(), Error> {
    let mut places = vec![Vec::new(); 14];
    for (pigeon, row) in places.iter_mut().enumerate() {
        for hole in 0..13 {
            row.push(solver.declare(&format!("{pigeon} in {hole}"), &Sort::BOOL)?);
        }
        solver.assert(Term::any(&*row))?;
    }
    for (pigeon, row) in places.iter().enumerate() {
        for other in &places[..pigeon] {
            solver.assert(Term::all(row.iter().zip(other).map(|(a, b)| !(a & b))))?;
        }
    }
    Ok(())
}

#[test]
fn values_have_the_type_of_their_sort() -> Result<(), Error> {
    let mut solver = Solver::new()?;
    let key = solver.declare_sort("a key")?;
    let (a, b) = (solver.declare("a", &key)?, solver.declare("b", &key)?);
    let weight = solver.declare_function("weight", &[key], &Sort::REAL)?;
    let third = BigRational::new((-1).into(), 3.into());
    solver.assert(weight.apply([&a]).equals(third.clone()) & weight.apply([&b]).gt(0))?;
    let Answer::Sat(mut model) = solver.check()? else { panic!("it has a model") };

    assert_eq!(model.value(&weight.apply([&a]))?, Value::Real(third));
    assert_eq!(model.value(&weight.apply([&a]).floor())?, int(-1));
    assert_eq!(model.value(&Term::distinct([&a, &b]))?, Value::Bool(true));
    assert!(
        matches!((model.value(&a)?, model.value(&b)?), (Value::Element(i), Value::Element(j)) if i != j)
    );
    let array = Term::constant_array(&Sort::array(&Sort::INT, &Sort::INT), -2).store(5, 6);
    let expected = Value::Array { entries: vec![(int(5), int(6))], default: int(-2).into() };
    assert_eq!(model.value(&array)?, expected);
    Ok(())
}

#[test]
fn operators_and_literals_follow_the_sort_of_bit_vectors() -> Result<(), Error> {
    let (mut solver, byte) = (Solver::new()?, Sort::bit_vec(8));
    let memory = solver.declare("memory", &Sort::array(&byte, &byte))?;
    let low = solver.declare_function("low", std::slice::from_ref(&byte), &Sort::bit_vec(3))?;
    let x = memory.select(4);
    solver.assert(x.equals(-10) & low.apply([1]).equals(5))?;
    let Answer::Sat(mut model) = solver.check()? else { panic!("it has a model") };
    for (term, width, value) in [
        (-&x * 3 - 1, 8, 29),
        ((!&x | 0x40) ^ (&x & 0xf), 8, 0x4f),
        (&x << 4, 8, 0x60),
        (x.lshr(4) + x.ashr(4), 8, 0x0e),
        (Term::sum([x.udiv(100), x.urem(100)]), 8, 48),
        (x.sdiv(3).concat(&x.srem(3)).concat(&x.smod(3)), 24, 0xfd_ff_02),
        (x.extract(7, 4).sign_extend(1).zero_extend(1) + 1, 6, 32),
        (x.rotate_left(4).rotate_right(8).repeat(2), 16, 0x6f6f),
        (x.bit(0).ite(0, low.apply([1])) + 1, 3, 6),
        (memory.store(4, 9).select(Term::bit_vec(8, 260)), 8, 9),
        ((x.signed_value() + x.unsigned_value()).to_bit_vec(9), 9, 236),
    ] {
        assert_eq!(model.value(&term)?, Value::BitVec { width, value: value.into() }, "{term}");
    }
    let holds =
        [x.slt(0), x.sle(-10), x.ugt(127), x.uge(246), x.uadd_overflows(10), x.smul_overflows(13)];
    let fails =
        [x.sgt(0), x.ult(246), x.sadd_overflows(10), x.usub_overflows(1), x.neg_overflows()];
    assert_eq!(model.value(&(Term::all(holds) & !Term::any(fails)))?, Value::Bool(true));
    for misfit in [x.equals(256), x.equals(-129), x.lt(1), Term::bit_vec(u32::MAX, -1)] {
        assert!(matches!(model.value(&misfit), Err(Error::Refused(_))), "{misfit}");
    }
    Ok(())
}

#[test]
fn datatypes_may_be_mutually_recursive_and_their_values_deep() -> Result<(), Error> {
    let (mut even, mut odd) = (Datatype::new("Even")?, Datatype::new("Odd")?);
    let zero = even.constructor("-0", &[])?;
    let after_odd = even.constructor("match", &[("odd", &odd.sort())])?;
    let after_even =
        odd.constructor("after even", &[("tag", &Sort::bit_vec(2)), ("even", &even.sort())])?;
    let mut solver = Solver::new()?;
    assert!(matches!(solver.declare_datatypes(&[&even]), Err(Error::Refused(_))));
    solver.declare_datatypes(&[&even, &odd])?;
    let add_two = |number| after_odd.apply([after_even.apply([Term::from(3), number])]);
    let n = solver.declare("n", &even.sort())?;
    assert!(matches!(solver.check_assuming(&[n.equals(add_two(n.clone()))])?, Answer::Unsat(_)));

    let Answer::Sat(mut model) = solver.check()? else { panic!("nothing is asserted") };
    assert_eq!(
        format!("{:?}", model.value(&add_two(zero.constant()))?),
        "Constructed(match(after even(BitVec { width: 2, value: 3 }, -0())))"
    );
    let large = (0..15_000).fold(zero.constant(), |number, _| add_two(number));
    let value = model.value(&large)?;
    assert!(value == value.clone() && value != model.value(&add_two(large))?);
    Ok(())
}

#[test]
fn a_shared_term_is_bound_where_its_variables_are() -> Result<(), Error> {
    let mut solver = Solver::new()?;
    let p = solver.declare("p", &Sort::BOOL)?;
    let (x, closed) = (Term::variable(&Sort::BOOL), !&p);
    let open = &x | &closed;
    let term =
        Term::exists([&x], &open & Term::forall_matching([&x], &[&[!&x]], &open) & &open | &closed);
    assert_eq!(
        term.to_string(),
        "(let ((@0 (not p))) (exists ((@v0 Bool)) (let ((@1 (or @v0 @0))) (or (and (and @1 \
         (forall ((@v0 Bool)) (! (or @v0 @0) :pattern ((not @v0))))) @1) @0))))"
    );
    assert!(matches!(solver.check_assuming(&[term, p.clone()])?, Answer::Unsat(_)));
    let doubled = (0..100).fold(open.clone(), |term, _| &term & &term);
    assert!(Term::forall([&x], doubled).to_string().len() < 10_000);
    for unbound in [open, Term::forall([&p], &p)] {
        assert!(matches!(solver.assert(unbound), Err(Error::Refused(_))));
    }
    Ok(())
}

#[test]
fn a_name_that_an_operator_has_hides_nothing() -> Result<(), Error> {
    let mut solver = Solver::new()?;
    let x = solver.declare("bvadd", &Sort::bit_vec(4))?;
    solver.assert_named("bvult", (&x + 1).ult(1) & x.ult(15))?;
    let Answer::Unsat(core) = solver.check()? else { panic!("only 15 wraps around") };
    assert_eq!(core.names(), ["bvult"]);
    Ok(())
}

#[test]
fn empty_and_single_lists_mean_what_they_should() -> Result<(), Error> {
    let mut solver = Solver::new()?;
    let none = || Vec::<Term>::new();
    solver.assert(Term::all(none()) & !Term::any(none()) & Term::distinct([1]))?;
    solver.assert(Term::sum(none()).equals(0) & Term::sum([4]).equals(4))?;
    assert!(matches!(solver.check()?, Answer::Sat(_)));
    Ok(())
}

#[test]
fn deep_and_shared_terms_are_linear() -> Result<(), Error> {
    let mut solver = Solver::new()?;
    let p = solver.declare("p", &Sort::BOOL)?;
    let deep = (0..100_000).fold(p.clone(), |term, _| !term);
    let shared = (0..100).fold(p, |term, _| &term & &term);
    solver.assert(deep ^ shared)?;
    assert!(matches!(solver.check()?, Answer::Unsat(_)));
    Ok(())
}

#[test]
fn a_name_cannot_change_the_meaning_of_other_terms() -> Result<(), Error> {
    let mut solver = Solver::new()?;
    for name in ["+", "let", "const", "@0", "a| Bool) (assert false) (declare-const |b"] {
        assert!(matches!(solver.declare(name, &Sort::BOOL), Err(Error::Refused(_))), "{name}");
    }
    assert!(matches!(solver.declare_sort("Int"), Err(Error::Refused(_))));
    let odd = solver.declare("1", &Sort::INT)?;
    solver.assert(odd.gt(1))?;
    assert!(matches!(solver.check()?, Answer::Sat(_)));
    Ok(())
}

#[test]
fn the_refused_names_are_those_documented_and_no_later_theory_adds_any() -> Result<(), Error> {
    let mut solver = Solver::new()?;
    let refused = "let ! as _ const true false not and or => xor = distinct ite + - * / div mod rem \
                   abs <= < >= > to_real to_int is_int divisible select store Bool Int Real Array";
    for name in refused.split(' ') {
        assert!(matches!(solver.declare(name, &Sort::BOOL), Err(Error::Refused(_))), "{name}");
    }
    for name in ["concat", "extract", "bvadd", "BitVec", "is", "match", "assert", "-3", "é", ""] {
        let sort = solver.declare_sort(name)?;
        let constant = solver.declare(name, &sort)?;
        let Answer::Sat(mut model) = solver.check()? else { panic!("nothing is asserted") };
        assert!(matches!(model.value(&constant)?, Value::Element(_)), "{name}");
    }
    Ok(())
}

#[test]
fn a_failed_assertion_is_never_forgotten() -> Result<(), Error> {
    let mut solver = Solver::new()?;
    for (name, term) in [("ill-sorted", Term::from(1)), ("@", Term::from(false))] {
        solver.push()?;
        assert!(matches!(solver.assert_named(name, term), Err(Error::Refused(_))));
        assert!(matches!(solver.check()?, Answer::Unknown(Reason::Incomplete(_))));
        solver.pop()?;
    }
    assert!(matches!(solver.pop(), Err(Error::Refused(_))));
    assert!(matches!(solver.check()?, Answer::Sat(_)));
    Ok(())
}

#[test]
fn the_certificate_can_be_written_at_any_time() -> Result<(), Box<dyn std::error::Error>> {
    assert!(matches!(Solver::new()?.write_certificate(Vec::new()), Err(Error::Unavailable(_))));
    let mut config = Config::default();
    config.keep_certificate = true;
    let mut solver = Solver::with_config(&config)?;
    let x = solver.declare("x", &Sort::REAL)?;
    let mut verdicts = Vec::new();
    for bound in [x.lt(0), x.gt(0)] {
        solver.assert(bound)?;
        _ = solver.check()?;
        solver.push()?;
        let mut certificate = Vec::new();
        solver.write_certificate(&mut certificate)?;
        verdicts
            .push(sworn_checker::check(solver.problem().as_bytes(), &certificate[..])?.verdicts);
    }
    assert_eq!(verdicts[0], [Verdict::Sat]);
    assert!(matches!(verdicts[1][..], [Verdict::Sat, Verdict::Unsat(_)]));
    Ok(())
}

#[test]
fn a_solver_and_its_terms_can_move_to_another_thread() -> Result<(), Error> {
    let mut solver = Solver::new()?;
    let p = solver.declare("p", &Sort::BOOL)?;
    let refute = move || Ok(matches!(solver.check_assuming(&[!&p, p])?, Answer::Unsat(_)));
    std::thread::spawn(refute).join().unwrap().map(|refuted| assert!(refuted))
}

#[test]
fn a_writer_that_fails_costs_only_that_call() -> Result<(), Error> {
    let mut config = Config::default();
    config.keep_certificate = true;
    let mut solver = Solver::with_config(&config)?;
    assert!(matches!(solver.write_certificate(&mut [0u8; 1][..]), Err(Error::Output(_))));
    solver.write_certificate(Vec::new())
}

#[test]
fn the_memory_limit_is_in_bytes() -> Result<(), Error> {
    for (bytes, is_reached) in [(1 << 16, true), (1 << 40, false)] {
        let mut config = Config::default();
        config.memory_bytes = Some(bytes);
        let mut solver = Solver::with_config(&config)?;
        assert_eq!(matches!(solver.check()?, Answer::Unknown(Reason::Memory)), is_reached);
    }
    Ok(())
}

#[test]
fn a_hard_query_ends_at_its_timeout_or_from_another_thread() -> Result<(), Error> {
    let mut config = Config::default();
    config.timeout = Some(Duration::from_millis(50));
    let mut solver = Solver::with_config(&config)?;
    assert_pigeons(&mut solver)?;
    assert!(matches!(solver.check()?, Answer::Unknown(Reason::Timeout)));

    let mut solver = Solver::new()?;
    assert_pigeons(&mut solver)?;
    let interrupter = solver.interrupter();
    std::thread::spawn(move || {
        std::thread::sleep(Duration::from_millis(50));
        interrupter.interrupt()
    });
    assert!(matches!(solver.check()?, Answer::Unknown(Reason::Interrupted)));
    Ok(())
}
