//! Tests that cross crates or run the programs: one binary, with a module for each topic.

mod batch;
mod commands;
mod cross;
mod differential;
mod dimacs;
mod modal;
mod mutations;
mod support;
