//! Tests that cross crates or run the programs: one binary, with a module for each topic.

mod api;
mod batch;
mod bitvectors;
mod cases;
mod clients;
mod command_line;
mod commands;
mod cross;
mod datatypes;
mod differential;
mod dimacs;
mod inprocessing;
mod language;
mod layers;
mod modal;
mod mutations;
mod parallel;
mod problems;
mod proof_tools;
mod quantifiers;
mod reading;
mod replies;
mod search;
mod support;
mod textbook;
mod whole_file;
