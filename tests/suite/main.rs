//! Tests that cross crates or run the programs: one binary, with a module for each topic.

mod api;
mod batch;
mod cases;
mod clients;
mod command_line;
mod commands;
mod cross;
mod differential;
mod dimacs;
mod inprocessing;
mod modal;
mod mutations;
mod problems;
mod proof_tools;
mod reading;
mod search;
mod support;
