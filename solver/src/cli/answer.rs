//! The answer to a query, as the tools read it from a solver's replies.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Answer {
    Sat,
    Unsat,
    Unknown,
}

impl Answer {
    /// Reads an SMT-LIB reply or a SAT solver's `s` line.
    pub fn parse(line: &str) -> Option<Answer> {
        match line.trim() {
            "sat" | "s SATISFIABLE" => Some(Answer::Sat),
            "unsat" | "s UNSATISFIABLE" => Some(Answer::Unsat),
            "unknown" | "timeout" | "s UNKNOWN" => Some(Answer::Unknown),
            _ => None,
        }
    }

    pub fn all_in(replies: &str) -> Vec<Answer> {
        replies.lines().filter_map(Answer::parse).collect()
    }

    pub fn contradicts(self, other: Answer) -> bool {
        self != other && self != Answer::Unknown && other != Answer::Unknown
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Answer::Sat => "sat",
            Answer::Unsat => "unsat",
            Answer::Unknown => "unknown",
        })
    }
}
