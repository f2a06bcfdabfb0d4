//! An SMT solver whose every answer is checked.
