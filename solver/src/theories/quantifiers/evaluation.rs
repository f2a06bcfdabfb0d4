//! Evaluates an instance in the index without making it, to find the *conflicting* instances
//! (Reynolds, Tinelli and de Moura, 2014) and to pass over those that are true already.

use super::index::{Class, FALSE, Function, Index, TRUE, View, has_row};
use crate::terms::{Op, Sort, Term, Terms};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// What the assignment says of a formula. A verdict is *likely* if it takes terms of different
/// classes to differ, as the candidate model will.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Verdict {
    False,
    LikelyFalse,
    Unknown,
    LikelyTrue,
    True,
}

impl Verdict {
    fn negated_if(self, negate: bool) -> Verdict {
        use Verdict::{False, LikelyFalse, LikelyTrue, True, Unknown};
        if negate { [True, LikelyTrue, Unknown, LikelyFalse, False][self as usize] } else { self }
    }

    fn choose(self, yes: Verdict, no: Verdict) -> Verdict {
        self.min(yes).max(self.negated_if(true).min(no)).max(yes.min(no))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Value {
    class: Option<Class>,
    verdict: Verdict,
}

impl Value {
    fn of_class(class: Option<Class>) -> Value {
        let verdict = match class {
            Some(TRUE) => Verdict::True,
            Some(FALSE) => Verdict::False,
            _ => Verdict::Unknown,
        };
        Value { class, verdict }
    }

    fn of_verdict(verdict: Verdict) -> Value {
        let class = match verdict {
            Verdict::True => Some(TRUE),
            Verdict::False => Some(FALSE),
            _ => None,
        };
        Value { class, verdict }
    }
}

#[derive(Clone, Copy)]
enum Instruction {
    Variable(usize),
    Closed(Term),
    Apply(Function),
    Not,
    And,
    Or,
    Implies,
    /// `=` or, if negated, `distinct` or `xor`.
    Equal {
        negated: bool,
        of_formulas: bool,
    },
    Ite,
    Unknown,
}

/// The open subterms of a body, each after its arguments.
pub(super) struct Program {
    /// Each with the end of its operands.
    instructions: Vec<(Instruction, u32)>,
    operands: Vec<u32>,
}

impl Program {
    pub(super) fn compile(
        body: Term,
        variables: &[Term],
        terms: &Terms,
        index: &mut Index,
    ) -> Self {
        let mut program = Program { instructions: Vec::new(), operands: Vec::new() };
        let mut places: FxHashMap<Term, u32> = FxHashMap::default();
        let mut pending = vec![(body, false)];
        while let Some((term, is_ready)) = pending.pop() {
            if places.contains_key(&term) {
                continue;
            }
            let is_leaf = terms.is_closed(term) || terms.op(term) == Op::Forall;
            let args = if is_leaf { &[] } else { terms.args(term) };
            if !is_ready && !args.is_empty() {
                pending.push((term, true));
                pending.extend(args.iter().map(|&arg| (arg, false)));
                continue;
            }
            let instruction = match terms.op(term) {
                _ if terms.is_closed(term) => Instruction::Closed(term),
                Op::Not(_) => Instruction::Not,
                Op::And => Instruction::And,
                Op::Or => Instruction::Or,
                Op::Implies => Instruction::Implies,
                Op::Ite => Instruction::Ite,
                op @ (Op::Equal | Op::Distinct | Op::Xor) if args.len() == 2 => {
                    Instruction::Equal {
                        negated: op != Op::Equal,
                        of_formulas: terms.sort(args[0]) == Sort::BOOL,
                    }
                }
                _ if has_row(terms, term) => Instruction::Apply(index.function(terms, term)),
                _ => (variables.iter().position(|&variable| variable == term))
                    .map_or(Instruction::Unknown, Instruction::Variable),
            };
            program.operands.extend(args.iter().map(|arg| places[arg]));
            places.insert(term, program.instructions.len() as u32);
            program.instructions.push((instruction, program.operands.len() as u32));
        }
        program
    }

    pub(super) fn len(&self) -> usize {
        self.instructions.len()
    }

    /// The verdict on the body at `tuple`, and how many of its applications are not in the index.
    pub(super) fn run(
        &self,
        tuple: &[Term],
        view: View,
        values: &mut Vec<Value>,
    ) -> (Verdict, u32) {
        values.clear();
        let (mut start, mut missing) = (0, 0);
        let mut classes: SmallVec<[Class; 8]> = SmallVec::new();
        for &(instruction, end) in &self.instructions {
            let operands = &self.operands[start..end as usize];
            start = end as usize;
            let operand = |place: usize| values[operands[place] as usize];
            let verdicts = operands.iter().map(|&at| values[at as usize].verdict);
            let value = match instruction {
                Instruction::Variable(place) => Value::of_class(view.class(tuple[place])),
                Instruction::Closed(term) => Value::of_class(view.class(term)),
                Instruction::Unknown => Value::of_class(None),
                Instruction::Apply(function) => {
                    classes.clear();
                    classes.extend(operands.iter().map_while(|&at| values[at as usize].class));
                    let is_known = classes.len() == operands.len();
                    let class = is_known.then(|| view.index.apply(function, &classes)).flatten();
                    missing += u32::from(class.is_none());
                    Value::of_class(class)
                }
                Instruction::Not => Value::of_verdict(operand(0).verdict.negated_if(true)),
                Instruction::And => Value::of_verdict(verdicts.fold(Verdict::True, Ord::min)),
                Instruction::Or => Value::of_verdict(verdicts.fold(Verdict::False, Ord::max)),
                Instruction::Implies => {
                    let parts = verdicts.rev().enumerate().map(|(at, it)| it.negated_if(at > 0));
                    Value::of_verdict(parts.fold(Verdict::False, Ord::max))
                }
                Instruction::Equal { negated, of_formulas } => {
                    let verdict = equal([operand(0), operand(1)], of_formulas, view.index);
                    Value::of_verdict(verdict.negated_if(negated))
                }
                Instruction::Ite => choose(operand(0).verdict, operand(1), operand(2)),
            };
            values.push(value);
        }
        (values[values.len() - 1].verdict, missing)
    }
}

fn equal([a, b]: [Value; 2], of_formulas: bool, index: &Index) -> Verdict {
    match (a.class, b.class) {
        _ if of_formulas => a.verdict.choose(b.verdict, b.verdict.negated_if(true)),
        (Some(a), Some(b)) if a == b => Verdict::True,
        (Some(a), Some(b)) if index.differ(a, b) => Verdict::False,
        (Some(_), Some(_)) => Verdict::LikelyFalse,
        _ => Verdict::Unknown,
    }
}

fn choose(condition: Verdict, yes: Value, no: Value) -> Value {
    match condition {
        Verdict::True => yes,
        Verdict::False => no,
        _ => Value {
            class: yes.class.filter(|_| yes.class == no.class),
            verdict: condition.choose(yes.verdict, no.verdict),
        },
    }
}
