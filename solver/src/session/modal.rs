//! Solves an InToHyLo file, and prints the answer and, on request, the Kripke model.

use super::single::Decision;
use super::{Run, Summary, exit};
use crate::Error;
use crate::modal::solve;
use crate::read::{Input, ModalFormula};
use crate::stats::Stats;
use std::io::{self, BufWriter, Write};
use sworn_format::{Record, World};

/// How a Kripke model is printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum ModelStyle {
    /// One line for each world.
    Text,
    /// A Graphviz graph.
    Dot,
}

pub fn reply(
    mut run: Run,
    mut input: Input,
    style: Option<ModelStyle>,
    out: &mut dyn Write,
) -> Result<Summary, Error> {
    let formula = ModalFormula::read(&mut input, &mut run.prover.terms)?;
    let mut stats = Stats::default();
    let decision = run.decide(
        |env| solve(formula.root, env, &mut stats),
        |worlds| Record::Kripke { worlds: worlds.clone() },
    )?;
    print(&decision, &formula, style, &mut BufWriter::new(out)).map_err(Error::Output)?;
    Ok(Summary { exit_code: exit::RAN, stats })
}

fn print(
    decision: &Decision<Vec<World>>,
    formula: &ModalFormula,
    style: Option<ModelStyle>,
    out: &mut impl Write,
) -> io::Result<()> {
    match decision {
        Decision::Unknown => writeln!(out, "unknown")?,
        Decision::Unsat => writeln!(out, "unsat")?,
        Decision::Sat(worlds) => {
            writeln!(out, "sat")?;
            match style {
                Some(ModelStyle::Text) => print_text(worlds, formula, out)?,
                Some(ModelStyle::Dot) => print_graph(worlds, formula, out)?,
                None => {}
            }
        }
    }
    out.flush()
}

/// The propositions that hold in a world, in braces.
fn valuation(world: &World, formula: &ModalFormula) -> String {
    let names: Vec<&str> =
        world.holds.iter().map(|&number| &*formula.propositions[number as usize]).collect();
    format!("{{{}}}", names.join(", "))
}

fn print_text(worlds: &[World], formula: &ModalFormula, out: &mut impl Write) -> io::Result<()> {
    for (index, world) in worlds.iter().enumerate() {
        write!(out, "w{index} {}", valuation(world, formula))?;
        for edges in world.edges.chunk_by(|a, b| a.0 == b.0) {
            write!(out, "; {} ->", formula.relations[edges[0].0 as usize])?;
            edges.iter().try_for_each(|(_, successor)| write!(out, " w{successor}"))?;
        }
        writeln!(out)?;
    }
    Ok(())
}

/// Names hold only letters, digits and `_`, so nothing needs escaping.
fn print_graph(worlds: &[World], formula: &ModalFormula, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "digraph kripke {{")?;
    for (index, world) in worlds.iter().enumerate() {
        let root = if index == 0 { ", peripheries=2" } else { "" };
        writeln!(out, "  w{index} [label=\"w{index}\\n{}\"{root}];", valuation(world, formula))?;
        for &(relation, successor) in &world.edges {
            writeln!(
                out,
                "  w{index} -> w{successor} [label=\"{}\"];",
                formula.relations[relation as usize]
            )?;
        }
    }
    writeln!(out, "}}")
}
