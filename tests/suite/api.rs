//! The Rust API.

use std::time::Duration;
use sworn::{Answer, BigRational, Config, Error, Reason, Solver, Sort, Term, Value};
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
