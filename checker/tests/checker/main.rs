//! The checker's tests, through its public interface alone. They are one program, so that a change
//! to the checker costs one link.

mod arrays;
mod axioms;
mod command_line;
mod congruence;
mod conversation;
mod dimacs;
mod encodings;
mod farkas;
mod forge;
mod limits;
mod modal;
mod models;
mod numbers;
mod records;
mod resolution;
mod scopes;
mod script;
mod symmetry;
mod values;
