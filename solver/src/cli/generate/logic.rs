//! The logics that scripts are made for, and the theories that each allows.

use clap::ValueEnum;
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[value(rename_all = "SCREAMING_SNAKE_CASE")]
#[expect(clippy::enum_variant_names, reason = "they are the names of SMT-LIB")]
pub enum Logic {
    QfBool,
    QfUf,
    QfRdl,
    QfIdl,
    QfLra,
    QfLia,
    QfLira,
    QfUflra,
    QfUfidl,
    QfUflia,
    QfAx,
    QfAlia,
    QfAuflia,
    QfAuflira,
}

impl Logic {
    pub(super) fn has_functions(self) -> bool {
        use Logic::*;
        matches!(self, QfUf | QfUflra | QfUfidl | QfUflia | QfAuflia | QfAuflira)
    }

    pub(super) fn has_arrays(self) -> bool {
        use Logic::*;
        matches!(self, QfAx | QfAlia | QfAuflia | QfAuflira)
    }

    pub(super) fn has_integers(self) -> bool {
        use Logic::*;
        matches!(self, QfIdl | QfLia | QfLira | QfUfidl | QfUflia | QfAlia | QfAuflia | QfAuflira)
    }

    pub(super) fn has_reals(self) -> bool {
        use Logic::*;
        matches!(self, QfRdl | QfLra | QfLira | QfUflra | QfAuflira)
    }

    pub(super) fn is_difference(self) -> bool {
        matches!(self, Logic::QfRdl | Logic::QfIdl | Logic::QfUfidl)
    }

    /// Whether the engines that search in the space of numbers take it.
    pub fn is_real_arithmetic(self) -> bool {
        matches!(self, Logic::QfRdl | Logic::QfLra)
    }
}

impl fmt::Display for Logic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.to_possible_value().expect("no logic is hidden").get_name())
    }
}
