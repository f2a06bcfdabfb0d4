//! Seeded SMT-LIB scripts, for testing Sworn and other solvers.
//!
//! A seed fixes a *style* (which operators, how large the constants), a *shape* (the kind of
//! assertion, each aimed at some part of a solver) and a *conversation* (one query, or scopes,
//! assumptions and cores). Leaving features out of each script finds more faults than mixing all
//! of them in every one. Each shape asserts about as much as it takes to turn `sat` into `unsat`.

mod conversation;
mod datatypes;
mod logic;
mod numbers;
mod quantifiers;
mod random;
mod shapes;
mod signature;
mod symmetric;
mod terms;
mod word_shapes;
mod words;

pub use logic::Logic;
pub use random::Random;

use clap::ValueEnum;
use signature::{Signature, Sort};

/// How large a script is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Size {
    /// Mostly tiny and small, with a few medium and large.
    #[default]
    Mixed,
    /// Two or three constants of each sort.
    Tiny,
    /// Up to 6.
    Small,
    /// Up to 12.
    Medium,
    /// Up to 24; some need hundreds of conflicts.
    Large,
}

impl Size {
    fn scale(self, random: &mut Random) -> usize {
        match self {
            Size::Tiny => random.between(2, 3),
            Size::Small => random.between(4, 6),
            Size::Medium => random.between(7, 12),
            Size::Large => random.between(13, 24),
            Size::Mixed => match random.below(200) {
                0 => Size::Large,
                1..=15 => Size::Medium,
                16..=105 => Size::Small,
                _ => Size::Tiny,
            }
            .scale(random),
        }
    }
}

/// The flags that choose a run of scripts.
#[derive(Clone, Debug, clap::Args)]
pub struct Scripts {
    /// The logics to generate, separated by commas [default: all]
    #[arg(long, value_delimiter = ',', ignore_case = true)]
    pub logic: Vec<Logic>,
    /// The seed of the first script; the others count up from it
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// How many scripts to generate
    #[arg(long, value_name = "N", default_value_t = 1000)]
    pub count: u64,
    /// How large the scripts are
    #[arg(long, value_enum, default_value_t)]
    pub size: Size,
}

impl Scripts {
    pub fn get(&self, index: u64) -> Script {
        let seed = self.seed.wrapping_add(index);
        let logics = if self.logic.is_empty() { Logic::value_variants() } else { &self.logic };
        Script::new(logics[(seed % logics.len() as u64) as usize], seed, self.size)
    }
}

#[derive(Clone)]
pub struct Script {
    pub logic: Logic,
    pub seed: u64,
    pub commands: Vec<String>,
}

impl Script {
    pub fn new(logic: Logic, seed: u64, size: Size) -> Script {
        let mut random = Random::new(seed);
        let scale = size.scale(&mut random);
        let style = Style::new(logic, &mut random);
        let (signature, commands) = (Signature::default(), Vec::new());
        let mut generator = Generator { logic, scale, style, random, signature, commands };
        generator.converse();
        Script { logic, seed, commands: generator.commands }
    }

    pub fn name(&self) -> String {
        format!("{}-{}", self.logic, self.seed)
    }

    pub fn text(&self) -> String {
        self.commands.iter().flat_map(|command| [command, "\n"]).collect()
    }
}

/// The features that one script uses.
struct Style {
    /// What Sworn reads but the standard logics leave out: `rem`, constant and nested arrays,
    /// division by zero, `Int` terms where a `Real` is needed, z3's own words. Such a script declares `ALL`.
    extensions: bool,
    lets: bool,
    definitions: bool,
    ites: bool,
    /// `div`, `mod`, `abs`, `to_int` and their kin.
    divisions: bool,
    huge_numbers: bool,
    global_declarations: bool,
    /// The greatest ordinary constant.
    magnitude: usize,
}

impl Style {
    fn new(logic: Logic, random: &mut Random) -> Style {
        Style {
            extensions: !logic.is_difference() && random.one_in(3),
            lets: random.one_in(2),
            definitions: random.one_in(3),
            ites: random.one_in(2),
            divisions: !logic.is_difference() && random.one_in(2),
            huge_numbers: random.one_in(8),
            global_declarations: random.one_in(10),
            magnitude: random.pick(&[1, 2, 3, 5, 10, 40]),
        }
    }
}

struct Generator {
    logic: Logic,
    /// About the number of constants of each sort.
    scale: usize,
    style: Style,
    random: Random,
    signature: Signature,
    commands: Vec<String>,
}

impl Generator {
    /// From `low` to `high` results of `make`.
    fn several<T>(
        &mut self,
        low: usize,
        high: usize,
        mut make: impl FnMut(&mut Generator) -> T,
    ) -> Vec<T> {
        (0..self.random.between(low, high)).map(|_| make(self)).collect()
    }

    fn either_sign(&mut self, formula: String) -> String {
        if self.random.one_in(2) { formula } else { format!("(not {formula})") }
    }
}

fn apply(operator: &str, arguments: &[String]) -> String {
    format!("({operator} {})", arguments.join(" "))
}

/// An `and`, `or` or `+`, which the standard allows only on two or more arguments.
fn combine(operator: &str, arguments: &[String]) -> String {
    if let [only] = arguments { only.clone() } else { apply(operator, arguments) }
}
