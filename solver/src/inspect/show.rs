//! The text form of a certificate: one S-expression for each step, with the user's own names.
//!
//! Clauses are numbered `@c1`, `@c2`... in order, whatever slots they reuse. A short term is written
//! out. A long one is defined once, as `@t1`, `@t2`..., before the first step that needs it.

use super::replay::Replay;
use super::{Problem, for_each_record, model};
use crate::Error;
use crate::number::Int;
use crate::terms::{Op, Prop, Term, TermTable, Text};
use rustc_hash::FxHashMap;
use std::io::{Read, Write};
use sworn_format::{Axiom, Ids, Integers, Record};

/// The most operators and names in a term that is written out in place.
const SHORT: u32 = 16;

struct Show {
    replay: Replay,
    /// The size of each term's text, in which a defined term counts as one.
    sizes: TermTable<u32>,
    labels: FxHashMap<Term, String>,
    clause_numbers: FxHashMap<u32, u64>,
    clauses_shown: u64,
    /// The definitions that the current step needs, and the step itself.
    definitions: Text,
    line: Text,
}

pub fn show(problem: Problem, certificate: impl Read, out: &mut dyn Write) -> Result<(), Error> {
    let mut show = Show {
        replay: Replay::new(problem),
        sizes: TermTable::default(),
        labels: FxHashMap::default(),
        clause_numbers: FxHashMap::default(),
        clauses_shown: 0,
        definitions: Text::default(),
        line: Text::default(),
    };
    let mut count = 0u64;
    for_each_record(certificate, |record, _| {
        count += 1;
        show.record(&record).ok_or_else(|| {
            let rule = record.name();
            Error::Refused(format!("record {count} ({rule}) makes no sense for this problem"))
        })?;
        for text in [&mut show.definitions, &mut show.line] {
            out.write_all(&text.0).map_err(Error::Output)?;
            text.0.clear();
        }
        Ok(())
    })
}

impl Show {
    fn record(&mut self, record: &Record) -> Option<()> {
        let rule = record.name();
        for (slot, clause) in self.replay.step(record)? {
            self.clauses_shown += 1;
            self.line.display(format_args!("({rule} @c{}", self.clauses_shown));
            self.list(" (", clause, |show, prop| show.prop(prop))?;
            self.justification(record)?;
            self.line.push(")\n");
            self.clause_numbers.insert(slot, self.clauses_shown);
        }
        match *record {
            Record::Unsat { query, .. } | Record::Sat { query, .. } | Record::Unknown { query } => {
                self.line.display(format_args!("({rule} :query {query}"));
            }
            Record::Kripke { .. } => _ = self.line.push("(kripke"),
            _ => return Some(()),
        }
        self.justification(record)?;
        self.line.push(")\n");
        Some(())
    }

    fn justification(&mut self, record: &Record) -> Option<()> {
        match *record {
            Record::Assume { position, .. } => self.assertion(" :assertion ", position),
            Record::Axiom { axiom, .. } => self.push(axiom_name(axiom)),
            Record::Resolve { slot, antecedents, .. } => {
                self.list(" :from (", antecedents.after(slot), Self::clause)
            }
            Record::Necessitation { premise, .. } => self.list(" :from (", [premise], Self::clause),
            Record::Farkas { multipliers, .. } => self.multipliers(multipliers),
            Record::Ring { multipliers, leaves, .. } => {
                self.multipliers(multipliers)?;
                self.terms(" :leaves (", leaves)
            }
            Record::Blast { leaves, .. } => self.terms(" :leaves (", leaves),
            Record::Instance { terms, .. } => self.terms(" :terms (", terms),
            Record::Congruence { steps, .. } if !steps.0.is_empty() => {
                let slots: Vec<u32> = steps.collect();
                self.list(" :steps (", slots.chunks(2), |show, pair| {
                    show.list("(", pair, |show, &slot| show.term(show.replay.term(slot)?))
                })
            }
            Record::Unsat { query, clause, tracked, assumptions } => {
                self.list(" :from (", [clause], Self::clause)?;
                self.core(query, tracked, assumptions)
            }
            Record::Sat { ref model, .. } => model::show(&self.replay, model, &mut self.line),
            Record::Kripke { ref worlds } => {
                worlds.iter().enumerate().try_for_each(|(index, world)| {
                    self.line.display(format_args!("\n  (world {index}"));
                    self.list(" :holds (", &world.holds, |show, position| {
                        let problem = &show.replay.problem;
                        show.line.name(&problem.terms.symbol(*problem.symbols.get(position)?).name);
                        Some(())
                    })?;
                    self.list(" :edges (", &world.edges, |show, (relation, world)| {
                        let relation =
                            show.replay.problem.terms.relations.get(*relation as usize)?;
                        show.push(format!("({relation} {world})"))
                    })?;
                    self.push(")")
                })
            }
            _ => Some(()),
        }
    }

    fn multipliers(&mut self, multipliers: Integers) -> Option<()> {
        self.list(" :multipliers (", multipliers, |show, n| show.push(Int::from(&n).to_string()))
    }

    /// The terms in these slots, unless there are none.
    fn terms(&mut self, opening: &str, slots: Ids) -> Option<()> {
        if slots.0.is_empty() {
            return Some(());
        }
        self.list(opening, slots, |show, slot| show.term(show.replay.term(slot)?))
    }

    fn core(&mut self, query: u32, tracked: Ids, assumptions: Ids) -> Option<()> {
        if !tracked.0.is_empty() {
            self.list(" :core (", tracked, |show, position| show.assertion("", position))?;
        }
        if !assumptions.0.is_empty() {
            self.list(" :assumptions (", assumptions, |show, index| {
                show.term(*show.replay.problem.assumptions.get(&query)?.get(index as usize)?)
            })?;
        }
        Some(())
    }

    fn push(&mut self, text: impl AsRef<[u8]>) -> Option<()> {
        self.line.push(text);
        Some(())
    }

    /// Writes `opening`, which ends with `(`, then the items and `)`.
    fn list<T>(
        &mut self,
        opening: &str,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T) -> Option<()>,
    ) -> Option<()> {
        self.line.push(opening);
        for (index, item) in items.into_iter().enumerate() {
            self.line.push(if index > 0 { " " } else { "" });
            write(self, item)?;
        }
        self.push(")")
    }

    fn clause(&mut self, slot: u32) -> Option<()> {
        self.push(format!("@c{}", self.clause_numbers.get(&slot)?))
    }

    /// An assertion's name, or else its position.
    fn assertion(&mut self, before: &str, position: u32) -> Option<()> {
        match &self.replay.problem.assertions.get(&position)?.1 {
            Some(name) => self.line.push(before).name(name),
            None => self.line.push(before).display(position),
        };
        Some(())
    }

    fn prop(&mut self, prop: Prop) -> Option<()> {
        let Problem { terms, is_dimacs, .. } = &mut self.replay.problem;
        if let (true, Op::Symbol(symbol)) = (*is_dimacs, terms.op(prop.term())) {
            let number = i64::from(terms.symbol(symbol).position);
            return self.push(if prop.is_negated() { -number } else { number }.to_string());
        }
        let term = terms.term_of(prop);
        self.term(term)
    }

    fn term(&mut self, root: Term) -> Option<()> {
        let terms = &self.replay.problem.terms;
        let mut pending = vec![root];
        while let Some(&term) = pending.last() {
            let waiting = pending.len();
            if !self.sizes.contains(term) {
                pending.extend(terms.args(term).iter().filter(|&&arg| !self.sizes.contains(arg)));
                if pending.len() > waiting {
                    continue;
                }
                let sizes = terms.args(term).iter().filter_map(|&arg| self.sizes.get(arg));
                let mut size = sizes.fold(1, u32::saturating_add);
                // A negation is never defined, so that a literal's sign stays in sight.
                if size > SHORT && terms.prop(term).term() == term {
                    let label = format!("@t{}", self.labels.len() + 1);
                    self.definitions.push("(define ").push(&label).push(" ");
                    self.definitions.tree(terms, term, &self.labels).push(")\n");
                    self.labels.insert(term, label);
                    size = 1;
                }
                self.sizes.insert(term, size);
            }
            pending.pop();
        }
        self.line.tree(terms, root, &self.labels);
        Some(())
    }
}

fn axiom_name(axiom: Axiom) -> &'static str {
    match axiom {
        Axiom::Truth => " :truth",
        Axiom::Part(_) => " :part",
        Axiom::Whole => " :whole",
        Axiom::DistinctPair(..) => " :distinct-pair",
        Axiom::Parity(..) => " :parity",
        Axiom::IteValue(..) => " :ite-value",
        Axiom::IteBranch(_) => " :ite-branch",
        Axiom::Trichotomy => " :trichotomy",
        Axiom::Definition => " :definition",
        Axiom::Lower => " :lower",
        Axiom::Upper => " :upper",
        Axiom::ReadWritten => " :read-written",
        Axiom::ReadOther => " :read-other",
        Axiom::ReadConstant => " :read-constant",
        Axiom::Extensionality => " :extensionality",
        Axiom::Evaluate => " :evaluate",
        Axiom::Field(_) => " :field",
        Axiom::Test(_) => " :test",
        Axiom::Rebuild => " :rebuild",
        Axiom::Exhaustion => " :exhaustion",
        Axiom::Witness => " :witness",
        Axiom::Sign(..) => " :sign",
    }
}
