//! `set-option`, `get-option` and `get-info`.

use super::reply::{Channel, Reply, quoted};
use super::script::Script;
use crate::Error;
use crate::prover::Unknown;
use crate::read::Setting;
use crate::stop::Stopped;
use crate::terms::Text;
use std::time::Duration;

#[derive(Default)]
pub struct ScriptOptions {
    pub print_success: bool,
    pub produce_assertions: bool,
    pub produce_proofs: bool,
    pub produce_unsat_cores: bool,
    pub minimal_unsat_cores: bool,
    pub global_declarations: bool,
    /// These three are only reported back: models and unsat assumptions are always available.
    produce_models: bool,
    produce_assignments: bool,
    produce_unsat_assumptions: bool,
    pub channel: Channel,
    diagnostic_channel: Option<Channel>,
    verbosity: u64,
}

/// Options of other solvers that clients insist on, and that change no answer. They and the
/// prefixes below are spelt as `z3_spelling` does.
const IGNORED: &str = "smtlib2_compliant incremental auto_config type_check well_sorted_check warning \
                       model_compress model_partial model_v2 model_validate unsat_core";

/// z3's modules, whose options tune a search that is not ours or the form of what z3 prints.
const IGNORED_MODULES: &str =
    "combined_solver model model_evaluator nlsat nnf pi pp rewriter sat smt solver tactic";

/// z3 takes its own options in either case, and with `-` for `_`.
fn z3_spelling(keyword: &str) -> String {
    keyword[1..].to_ascii_lowercase().replace('-', "_")
}

fn is_ignored(option: &str) -> bool {
    match option.split_once('.') {
        Some((module, _)) => IGNORED_MODULES.split(' ').any(|known| known == module),
        None => IGNORED.split(' ').any(|known| known == option),
    }
}

pub const TAINTED: &str = "an assertion in scope was refused";

/// z3's words, which program verifiers look for.
pub const OUT_OF_RESOURCES: &str = "max. resource limit exceeded";

const NULL_DEVICES: &[&str] = &["\"/dev/null\"", "\"NUL\"", "\"nul\""];

/// A script may tighten the command line's limit, and never loosen it. Its 0 asks for no limit.
fn tighter<T: Ord>(wanted: u64, given: Option<T>, unit: impl Fn(u64) -> T) -> Option<T> {
    (wanted > 0).then(|| unit(wanted)).into_iter().chain(given).min()
}

impl ScriptOptions {
    fn switch(&mut self, keyword: &str) -> Option<&mut bool> {
        Some(match keyword {
            ":print-success" => &mut self.print_success,
            ":produce-assertions" | ":interactive-mode" => &mut self.produce_assertions,
            ":produce-assignments" => &mut self.produce_assignments,
            ":produce-models" | ":model" => &mut self.produce_models,
            ":produce-proofs" => &mut self.produce_proofs,
            ":produce-unsat-assumptions" => &mut self.produce_unsat_assumptions,
            ":produce-unsat-cores" => &mut self.produce_unsat_cores,
            ":minimal-unsat-cores" | ":smt.core.minimize" => &mut self.minimal_unsat_cores,
            ":global-declarations" | ":global-decls" => &mut self.global_declarations,
            _ => return None,
        })
    }
}

impl Channel {
    fn parse(value: &str) -> Option<Channel> {
        match value {
            "\"stdout\"" => Some(Channel::Output),
            "\"stderr\"" => Some(Channel::Error),
            _ => NULL_DEVICES.contains(&value).then_some(Channel::Null),
        }
    }

    fn name(self) -> &'static str {
        match self {
            Channel::Output => "\"stdout\"",
            Channel::Error => "\"stderr\"",
            Channel::Null => NULL_DEVICES[usize::from(cfg!(windows))],
        }
    }
}

impl Script {
    pub(super) fn reset_options(&mut self) {
        self.options = ScriptOptions::default();
        self.reader.set_global_declarations(false);
        self.run.prover.options = self.settings.options.clone();
        self.run.watchdog.limits = self.settings.limits;
    }

    pub(super) fn set_option(
        &mut self,
        Setting { keyword, value }: &Setting,
    ) -> Result<Reply, Error> {
        if keyword == ":produce-proofs" && value == "true" {
            self.keep_proof()?;
        }
        let reader = &self.reader;
        let needs = |what| Error::Refused(format!("{}: {keyword} needs {what}", reader.location()));
        let numeral = || value.parse::<u64>().map_err(|_| needs("a numeral"));
        if let Some(switch) = self.options.switch(keyword) {
            *switch = value.parse().map_err(|_| needs("true or false"))?;
            self.reader.set_global_declarations(self.options.global_declarations);
            return Ok(Reply::Success);
        }
        let truth = || value.parse::<bool>().map_err(|_| needs("true or false"));
        let search = &mut self.run.prover.options;
        match (z3_spelling(keyword).as_str(), Channel::parse(value)) {
            ("regular_output_channel", Some(channel)) => self.options.channel = channel,
            ("diagnostic_output_channel", channel @ Some(_)) => {
                self.options.diagnostic_channel = channel;
            }
            ("random_seed" | "smt.random_seed", _) => search.seed = numeral()?,
            ("smt.mbqi" | "mbqi", _) => search.patterns_only = !truth()?,
            ("smt.qi.max_instances", _) => search.max_instances = Some(numeral()?),
            ("verbosity", _) => self.options.verbosity = numeral()?,
            ("rlimit" | "reproducible_resource_limit", _) => {
                self.run.watchdog.limits.budget =
                    tighter(numeral()?, self.settings.limits.budget, |units| units);
            }
            ("memory_max_size", _) => {
                let bytes = |mebibytes: u64| mebibytes.saturating_mul(1 << 20);
                self.run.watchdog.limits.memory =
                    tighter(numeral()?, self.settings.limits.memory, bytes);
            }
            ("timeout", _) => {
                self.run.watchdog.limits.timeout =
                    tighter(numeral()?, self.settings.limits.timeout, Duration::from_millis);
            }
            (option, _) if is_ignored(option) => {}
            _ => return Ok(Reply::Unsupported),
        }
        Ok(Reply::Success)
    }

    pub(super) fn get_option(&mut self, keyword: &str) -> Reply {
        let value = match keyword {
            ":regular-output-channel" => self.options.channel.name().into(),
            ":diagnostic-output-channel" => {
                self.options.diagnostic_channel.unwrap_or(Channel::Error).name().into()
            }
            ":random-seed" => self.run.prover.options.seed.to_string(),
            ":verbosity" => self.options.verbosity.to_string(),
            ":reproducible-resource-limit" | ":rlimit" => {
                self.run.watchdog.limits.budget.unwrap_or(0).to_string()
            }
            ":smt.mbqi" => (!self.run.prover.options.patterns_only).to_string(),
            ":timeout" => {
                self.run.watchdog.limits.timeout.unwrap_or_default().as_millis().to_string()
            }
            _ => match self.options.switch(keyword) {
                Some(switch) => switch.to_string(),
                None => return Reply::Unsupported,
            },
        };
        Reply::Text(Text(value.into()))
    }

    pub(super) fn get_info(&mut self, keyword: &str) -> Result<Reply, Error> {
        let value = match keyword {
            ":name" => quoted("Sworn"),
            ":version" => quoted(env!("CARGO_PKG_VERSION")),
            ":authors" => quoted("The Sworn project"),
            ":error-behavior" => {
                self.always_continues = true;
                "continued-execution".into()
            }
            ":assertion-stack-levels" => self.reader.depth().to_string(),
            ":reason-unknown" => match self.reason_unknown()? {
                Unknown::Stopped(Stopped::Timeout) => "timeout".into(),
                Unknown::Stopped(Stopped::Memory) => "memout".into(),
                Unknown::Stopped(Stopped::Interrupted) => "interrupted".into(),
                Unknown::Stopped(Stopped::Resources) => quoted(OUT_OF_RESOURCES),
                Unknown::Tainted => quoted(TAINTED),
                Unknown::Unsuited(reason) => quoted(reason),
                Unknown::Incomplete(_) => "incomplete".into(),
            },
            ":rlimit" => self.run.watchdog.stop().spent().to_string(),
            ":all-statistics" => {
                let entry = |(name, count): (&str, u64)| {
                    format!(":{} {count}", name.replace([' ', '_'], "-")).into()
                };
                let mut stats = self.run.prover.stats();
                stats.add("rlimit-count", self.run.watchdog.stop().spent());
                return Ok(Reply::List(stats.iter().map(entry).collect()));
            }
            _ => return Ok(Reply::Unsupported),
        };
        Ok(Reply::List(vec![keyword.into(), value.into()]))
    }
}
