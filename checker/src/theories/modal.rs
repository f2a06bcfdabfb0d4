//! The modal logic K, with many relations: the `necessitation` rule and the `kripke` answer.

use crate::prelude::*;
use sworn_format::World;

impl Proof {
    /// A valid clause holds in every world, so in every successor: where all the `ai` hold in the
    /// successors, `b` does.
    pub fn necessitation(&mut self, terms: &Terms, premise: u32) -> Result<()> {
        self.marked.clear();
        let (mut relation, mut positive) = (None, None);
        for &literal in &self.clause {
            let Op::Box(own) = terms.op(literal.atom()) else { return Err("an atom is no box") };
            let body = terms.literal(terms.args(literal.atom())[0]);
            require(*relation.get_or_insert(own) == own, "the boxes have different relations")?;
            if !literal.is_negated() {
                require(*positive.get_or_insert(literal) == literal, "two boxes are positive")?;
            }
            self.marked.set(body.is(!literal.is_negated()), ());
        }
        require(positive.is_some(), "no box is positive")?;
        let (literals, level) = self.clauses.get(premise)?;
        require(level == Level::VALID, "the premise rests on an assertion")?;
        let is_covered = literals.iter().all(|&literal| self.marked.has(literal));
        require(is_covered, "a literal of the premise is not under a box of the clause")
    }
}

/// The formula is evaluated from the root down, and each operator stops at the first operand that
/// decides it, so only the pairs of a term and a world that matter are met.
pub fn kripke(terms: &Terms, formula: Term, mut worlds: Vec<World>) -> Result<()> {
    let count = worlds.len();
    require(count > 0, "there is no world")?;
    for world in &mut worlds {
        let is_closed = world.edges.iter().all(|edge| (edge.1 as usize) < count);
        require(is_closed, "an edge leads to no world")?;
        world.holds.sort_unstable();
        world.edges.sort_unstable();
    }
    let mut evaluation = Evaluation { terms, worlds: &worlds, known: FxHashMap::default() };
    let root = terms.literal(formula);
    // Each atom that is being evaluated, its world, and the operand to go on with.
    let mut stack = vec![(root.atom(), 0, 0)];
    while let Some((atom, world, next)) = stack.last_mut() {
        match evaluation.resume(*atom, *world, next) {
            Ok(value) => {
                evaluation.known.insert((*atom, *world), value);
                stack.pop();
            }
            Err((atom, world)) => stack.push((atom, world, 0)),
        }
    }
    require(evaluation.value(root, 0) == Ok(true), "the formula is false in the first world")
}

/// A truth value, or the atom and the world to evaluate first.
type Attempt = Result<bool, (Term, u32)>;

struct Evaluation<'a> {
    terms: &'a Terms,
    worlds: &'a [World],
    known: FxHashMap<(Term, u32), bool>,
}

impl Evaluation<'_> {
    fn value(&self, literal: Literal, world: u32) -> Attempt {
        let key = (literal.atom(), world);
        let value = match self.terms.op(literal.atom()) {
            Op::Symbol(name) => self.worlds[world as usize].holds.binary_search(&name).is_ok(),
            _ => *self.known.get(&key).ok_or(key)?,
        };
        Ok(value != literal.is_negated())
    }

    /// Goes on evaluating `atom`. The operands before `next` have not decided it.
    fn resume(&self, atom: Term, world: u32, next: &mut usize) -> Attempt {
        let args = self.terms.args(atom);
        let value = |term, world| self.value(self.terms.literal(term), world);
        match self.terms.op(atom) {
            Op::True => Ok(true),
            Op::Implies => Ok(!value(args[0], world)? || value(args[1], world)?),
            Op::Equal => Ok(value(args[0], world)? == value(args[1], world)?),
            op @ (Op::And | Op::Or) => {
                let decisive = op == Op::Or;
                while *next < args.len() && value(args[*next], world)? != decisive {
                    *next += 1;
                }
                Ok((*next < args.len()) == decisive)
            }
            Op::Box(relation) => {
                let edges = &self.worlds[world as usize].edges;
                let edges = &edges[edges.partition_point(|edge| edge.0 < relation)..];
                while let Some(&(_, successor)) = edges.get(*next).filter(|edge| edge.0 == relation)
                {
                    if !value(args[0], successor)? {
                        return Ok(false);
                    }
                    *next += 1;
                }
                Ok(true)
            }
            _ => value(atom, world),
        }
    }
}
