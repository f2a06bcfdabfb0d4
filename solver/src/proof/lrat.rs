//! Translates the certificate of a DIMACS problem to text LRAT (Cruz-Filipe and others).
//!
//! A resolve record is nearly an LRAT line. Each is replayed here, so that the hints suit the
//! strictest checker: every unit is named before it is needed, and every hint is unit or, the last,
//! false.

use crate::read::Cnf;
use std::io::{self, Read, Write};
use sworn_format::{Chain, Op, Reader, Record};

#[derive(Clone, Default)]
struct Clause {
    id: u64,
    literals: Vec<i32>,
}

struct Translator<'a, W> {
    cnf: &'a Cnf,
    out: W,
    last_id: u64,
    /// By term slot: the variable's number.
    variables: Vec<i32>,
    /// By clause slot.
    clauses: Vec<Clause>,
    /// By literal: the id of its unit clause, or 0.
    units: Vec<u64>,
    /// By literal: the id of the last clause in whose replay it was false.
    falsified: Vec<u64>,
    line: Vec<u8>,
}

/// Writes lines up to the empty clause, or to the end of the certificate if it has none.
pub fn translate(cnf: &Cnf, certificate: impl Read, out: impl Write) -> io::Result<()> {
    let by_literal = vec![0; 2 * cnf.used_variables as usize + 2];
    let mut translator = Translator {
        cnf,
        out,
        last_id: cnf.clause_count() as u64,
        variables: Vec::new(),
        clauses: Vec::new(),
        units: by_literal.clone(),
        falsified: by_literal,
        line: Vec::new(),
    };
    let mut records = Reader::new(certificate).map_err(io::Error::other)?;
    while let Some((record, _)) = records.next_record().map_err(io::Error::other)? {
        if !translator.take(record)? {
            break;
        }
    }
    translator.out.flush()
}

fn index(literal: i32) -> usize {
    2 * literal.unsigned_abs() as usize + usize::from(literal < 0)
}

fn fill<T: Clone + Default>(table: &mut Vec<T>, slot: u32, value: T) {
    table.resize(table.len().max(slot as usize + 1), T::default());
    table[slot as usize] = value;
}

impl<W: Write> Translator<'_, W> {
    /// Returns whether more is needed.
    fn take(&mut self, record: Record) -> io::Result<bool> {
        let (slot, clause) = match record {
            Record::Term { slot, op: Op::Symbol(number), .. } => {
                fill(&mut self.variables, slot, number as i32);
                return Ok(true);
            }
            Record::Delete { clauses, .. } => {
                let ids: Vec<u64> = clauses
                    .map(|slot| std::mem::take(&mut self.clauses[slot as usize]).id)
                    .collect();
                self.write_line(None, &ids)?;
                return Ok(true);
            }
            Record::Assume { slot, position } => (slot, self.assume(position)?),
            Record::Resolve { slot, clause, antecedents } => {
                (slot, self.resolve(clause, antecedents.after(slot))?)
            }
            _ => return Ok(false),
        };
        match *clause.literals {
            [] => return Ok(false),
            [unit] => self.units[index(unit)] = clause.id,
            _ => {}
        }
        fill(&mut self.clauses, slot, clause);
        Ok(true)
    }

    /// A clause with a repeat is restated without it, since checkers differ on whether it can be
    /// unit. So is the empty clause, because a proof must end by adding one.
    fn assume(&mut self, position: u32) -> io::Result<Clause> {
        let (id, stated) = (u64::from(position) + 1, self.cnf.clause(position as usize));
        let mut literals = stated.to_vec();
        literals.sort_unstable();
        literals.dedup();
        if literals.len() < stated.len() || literals.is_empty() {
            return self.add(literals, &[id]);
        }
        Ok(Clause { id, literals })
    }

    fn resolve(
        &mut self,
        clause: Chain,
        antecedents: impl Iterator<Item = u32>,
    ) -> io::Result<Clause> {
        let signed =
            |code: u32| self.variables[code as usize >> 1] * if code & 1 == 0 { 1 } else { -1 };
        let literals: Vec<i32> = clause.after(0).map(signed).collect();
        let hints = self.replay(&literals, antecedents);
        self.add(literals, &hints.ok_or_else(|| io::Error::other("a step has no LRAT form"))?)
    }

    fn replay(
        &mut self,
        literals: &[i32],
        antecedents: impl Iterator<Item = u32>,
    ) -> Option<Vec<u64>> {
        let (stamp, mut hints) = (self.last_id + 1, Vec::new());
        let falsified = &mut self.falsified;
        literals.iter().for_each(|&literal| falsified[index(literal)] = stamp);
        for slot in antecedents {
            let antecedent = &self.clauses[slot as usize];
            let mut open = None;
            for &literal in &antecedent.literals {
                let refuter = self.units[index(-literal)];
                if falsified[index(literal)] == stamp {
                    continue;
                } else if refuter != 0 {
                    hints.push(refuter);
                    if falsified[index(-literal)] == stamp {
                        return Some(hints);
                    }
                    falsified[index(literal)] = stamp;
                } else if open.replace(literal).is_some() {
                    return None;
                }
            }
            let Some(forced) = open else {
                hints.push(antecedent.id);
                return Some(hints);
            };
            if std::mem::replace(&mut falsified[index(-forced)], stamp) != stamp {
                hints.push(antecedent.id);
            }
        }
        None
    }

    fn add(&mut self, literals: Vec<i32>, hints: &[u64]) -> io::Result<Clause> {
        self.last_id += 1;
        self.write_line(Some(&literals), hints)?;
        Ok(Clause { id: self.last_id, literals })
    }

    /// Writes an addition with its hints, or with no literals a deletion.
    fn write_line(&mut self, literals: Option<&[i32]>, ids: &[u64]) -> io::Result<()> {
        let line = &mut self.line;
        line.clear();
        push_number(line, self.last_id);
        for &literal in literals.unwrap_or_default() {
            line.extend((literal < 0).then_some(b'-'));
            push_number(line, literal.unsigned_abs().into());
        }
        line.extend(if literals.is_some() { b"0 " } else { b"d " });
        ids.iter().for_each(|&id| push_number(line, id));
        line.extend(b"0\n");
        self.out.write_all(line)
    }
}

/// Appends a number and a space. The formatting machinery would be slower than the search.
fn push_number(line: &mut Vec<u8>, mut number: u64) {
    let start = line.len();
    while number > 0 || line.len() == start {
        line.push(b'0' + (number % 10) as u8);
        number /= 10;
    }
    line[start..].reverse();
    line.push(b' ');
}
