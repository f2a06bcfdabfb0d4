//! The logics that scripts are made for. As in SMT-LIB, a name spells out the theories.

use clap::ValueEnum;
use clap::builder::PossibleValue;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Logic(&'static str);

const LOGICS: [Logic; 34] = [
    Logic("QF_BOOL"),
    Logic("QF_UF"),
    Logic("QF_RDL"),
    Logic("QF_IDL"),
    Logic("QF_LRA"),
    Logic("QF_LIA"),
    Logic("QF_LIRA"),
    Logic("QF_UFLRA"),
    Logic("QF_UFIDL"),
    Logic("QF_UFLIA"),
    Logic("QF_AX"),
    Logic("QF_ALIA"),
    Logic("QF_AUFLIA"),
    Logic("QF_AUFLIRA"),
    Logic("QF_BV"),
    Logic("QF_ABV"),
    Logic("QF_UFBV"),
    Logic("QF_AUFBV"),
    Logic("QF_AUFBVLIA"),
    Logic("QF_DT"),
    Logic("QF_UFDT"),
    Logic("QF_UFDTLIA"),
    Logic("QF_AUFBVDTLIA"),
    Logic("QF_NIA"),
    Logic("QF_NRA"),
    Logic("QF_UFNIA"),
    Logic("UF"),
    Logic("UFLIA"),
    Logic("AUFLIRA"),
    Logic("UFBV"),
    Logic("UFDT"),
    Logic("UFDTLIA"),
    Logic("UFNIA"),
    Logic("AUFBVDTNIRA"),
];

impl ValueEnum for Logic {
    fn value_variants<'a>() -> &'a [Logic] {
        &LOGICS
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.0))
    }
}

impl Logic {
    fn has(self, parts: &[&str]) -> bool {
        parts.iter().any(|part| self.0.contains(part))
    }

    /// What `set-logic` is given: the name, or else the nearest that other solvers know.
    pub(super) fn declared(self) -> &'static str {
        match self.0 {
            "QF_BOOL" => "QF_UF",
            _ if self.has(&["AUFLIRA", "BVLIA", "BVDT"]) => "ALL",
            name => name,
        }
    }

    pub(super) fn has_functions(self) -> bool {
        self.has(&["UF"])
    }

    pub(super) fn has_arrays(self) -> bool {
        self.0.trim_start_matches("QF_").starts_with('A')
    }

    pub(super) fn has_integers(self) -> bool {
        self.has(&["IA", "IRA", "IDL"])
    }

    pub(super) fn has_reals(self) -> bool {
        self.has(&["RA", "RDL"])
    }

    pub(super) fn has_words(self) -> bool {
        self.has(&["BV"])
    }

    pub(super) fn has_datatypes(self) -> bool {
        self.has(&["DT"])
    }

    pub(super) fn has_quantifiers(self) -> bool {
        !self.0.starts_with("QF_")
    }

    /// Whether its problems are about declared sorts, and would have no others.
    pub(super) fn needs_declared_sorts(self) -> bool {
        matches!(self.0, "QF_UF" | "QF_AX" | "UF" | "QF_UFDT" | "UFDT")
    }

    pub(super) fn is_difference(self) -> bool {
        self.0.ends_with("DL")
    }

    pub(super) fn is_nonlinear(self) -> bool {
        self.has(&["NI", "NR"])
    }

    /// Whether Sworn answers every query, given the time.
    pub fn is_decided(self) -> bool {
        !self.has_quantifiers() && !self.is_nonlinear()
    }

    /// Whether the engines that search in the space of numbers take it.
    pub fn is_real_arithmetic(self) -> bool {
        matches!(self.0, "QF_RDL" | "QF_LRA")
    }
}

impl fmt::Display for Logic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.0)
    }
}
