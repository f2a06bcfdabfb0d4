//! Tests that cross crates or run the programs: one binary, with a module for each topic.

mod commands;
mod support;
