use super::{Answer, Lit, Sat, Var};
use crate::env::Env;
use crate::options::Options;
use crate::proof::{Log, Step};
use crate::stop::Stop;
use crate::terms::{Prop, Terms};
use quickcheck::{Arbitrary, Gen, QuickCheck};

const VARS: usize = 9;

#[derive(Clone, Debug)]
enum Action {
    Add(Vec<Lit>),
    Push,
    Pop,
    Eliminate,
    Vivify,
    Prove(Vec<Lit>),
    Solve(Vec<Lit>),
}

impl Arbitrary for Action {
    fn arbitrary(g: &mut Gen) -> Action {
        let kind = u8::arbitrary(g) % 22;
        let mut lits = |count| {
            (0..count)
                .map(|_| Lit::from_index(2 + usize::from(u8::arbitrary(g)) % (2 * VARS)))
                .collect()
        };
        match kind {
            0 => Action::Push,
            1 => Action::Pop,
            2..=4 => Action::Solve(lits(kind - 2)),
            5 => Action::Add(lits(2)),
            6 | 7 => Action::Eliminate,
            8 => Action::Vivify,
            9 | 10 => Action::Prove(lits(2)),
            _ => Action::Add(lits(3)),
        }
    }
}

fn satisfiable<'a>(clauses: impl Iterator<Item = &'a [Lit]> + Clone) -> bool {
    (0..1usize << VARS).any(|bits| {
        let holds = |lit: &Lit| (bits >> (lit.var().index() - 1) & 1 == 1) != lit.is_negated();
        clauses.clone().all(|clause| clause.iter().any(holds))
    })
}

#[test]
fn scopes_assumptions_and_inprocessing_agree_with_enumeration() {
    fn agree(actions: Vec<Action>) {
        let (mut terms, mut log) = (Terms::default(), Log::default());
        let (options, stop) = (Options::default(), Stop::default());
        let env = &mut Env { terms: &mut terms, log: &mut log, options: &options, stop: &stop };
        let mut sat = Sat::new(env);
        for _ in 0..VARS {
            sat.new_var(Prop::TRUE);
        }
        let (mut clauses, mut marks) = (Vec::<Vec<Lit>>::new(), Vec::new());
        for action in actions {
            match action {
                Action::Add(lits) => {
                    sat.add_clause(&lits, Step::NONE, env);
                    clauses.push(lits);
                }
                Action::Push => {
                    sat.push_scope(&mut [], env).unwrap();
                    marks.push(clauses.len());
                }
                Action::Pop => {
                    if let Some(mark) = marks.pop() {
                        sat.pop_scope(&mut [], env);
                        clauses.truncate(mark);
                    }
                }
                Action::Eliminate => sat.eliminate(&mut [], env).unwrap(),
                Action::Vivify => sat.vivify(&mut [], env).unwrap(),
                Action::Prove(lits) => {
                    sat.propagate_root(&mut [], env).unwrap();
                    let all = (1..=VARS).map(Var::from_index);
                    let vars: Vec<Var> = all.filter(|&var| sat.is_open(var)).collect();
                    if lits.iter().all(|lit| vars.contains(&lit.var()))
                        && sat.try_to_prove(&lits, &vars, 100, env)
                    {
                        let negation = [!lits[0], !lits[1]];
                        let all = clauses.iter().map(Vec::as_slice);
                        assert!(!satisfiable(all.chain(negation.chunks(1))));
                    }
                    for clause in sat.arena.live().map(|clause| sat.arena.lits(clause)) {
                        assert!(clause.iter().all(|&lit| !clause.contains(&!lit)));
                    }
                }
                Action::Solve(assumptions) => {
                    let all = clauses.iter().map(Vec::as_slice);
                    match sat.solve(&assumptions, u64::MAX, &mut [], env).unwrap() {
                        Answer::Sat => assert!(
                            all.chain(assumptions.chunks(1))
                                .all(|clause| clause.iter().any(|&lit| sat.is_true(lit)))
                        ),
                        Answer::Unsat(refutation) => {
                            assert!(refutation.failed.iter().all(|lit| assumptions.contains(lit)));
                            assert!(!satisfiable(all.chain(refutation.failed.chunks(1))));
                        }
                        Answer::Open => panic!("the budget has no end"),
                    }
                    sat.backtrack(0, &mut []);
                }
            }
        }
    }
    let generator = Gen::from_size_and_seed(120, 1);
    QuickCheck::new().rng(generator).tests(400).quickcheck(agree as fn(Vec<Action>));
}
