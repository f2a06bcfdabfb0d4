//! The options under which a script is solved, and the questions asked after its queries. The
//! script's seed fixes both.

use crate::cli::generate::{Random, Script};
use crate::cli::sexp;
use clap::ValueEnum;
use sworn::unstable::{Engine, Options, Phase, Techniques};

/// The engines that exist to give a second opinion are slow, and get only scripts this short.
const SHORT_SCRIPT: usize = 1500;

/// Where a search may never end, these limits stop it at the same point in every run.
const INSTANCES: u64 = 300;
const WORK: u64 = 200_000;

pub fn vary(script: &Script) -> (String, Options) {
    let mut random = Random::new(!script.seed);
    let is_curious = random.one_in(6);
    let mut text = String::new();
    if random.one_in(8) {
        text += "(set-option :minimal-unsat-cores true)\n";
    }
    for command in &script.commands {
        if sexp::head(command) == "set-logic" && !script.logic.is_decided() {
            text += &format!("(set-option :smt.qi.max_instances {INSTANCES})\n");
            text += &format!("(set-option :rlimit {WORK})\n");
            text += if random.one_in(4) { "(set-option :smt.mbqi false)\n" } else { "" };
        }
        text.extend([command, "\n"]);
        if is_curious && sexp::is_query(command) {
            text += "(get-model)\n(get-assignment)\n(get-unsat-core)\n";
        }
    }

    let (is_short, is_real) = (text.len() < SHORT_SCRIPT, script.logic.is_real_arithmetic());
    let engine = match random.below(12) {
        0 | 1 => Engine::Dpllt,
        2 if is_short => Engine::Offline,
        3..=5 if is_real => Engine::Gdpll,
        6 if is_real && is_short => Engine::Cells,
        _ => Engine::Auto,
    };
    let mut options = Options { engine, seed: random.below(4) as u64, ..Options::default() };
    if random.one_in(3) {
        options.phase = random.pick(Phase::value_variants());
    }
    if random.one_in(6) {
        options.pivots = Some(random.pick(&[0, 1, 4]));
    }
    let rarity = random.pick(&[usize::MAX, 12, 5, 2]);
    for (name, ..) in Techniques::TABLE {
        *options.techniques.switch(name).expect("it is in the table") ^= random.one_in(rarity);
    }
    if random.one_in(5) {
        options.jobs = random.pick(&[2, 3, 4, 6]);
        options.techniques.patience = false;
    }
    (text, options)
}

/// The flags that give these options to `sworn`.
pub fn flags(options: &Options) -> String {
    let Options { engine, phase, seed, .. } = options;
    let mut flags = format!("--engine {engine:?} --phase {phase:?} --seed {seed}").to_lowercase();
    flags.extend(options.pivots.map(|pivots| format!(" --pivots {pivots}")));
    flags.extend((options.jobs > 1).then(|| format!(" --jobs {}", options.jobs)));
    let mut techniques = options.techniques;
    for &(name, default, _) in Techniques::TABLE {
        if techniques.switch(name).is_some_and(|on| *on != default) {
            flags += &format!(" --technique {name}={}", if default { "off" } else { "on" });
        }
    }
    flags
}
