//! The checker's tests, through its public interface alone. They are one program, so that a change
//! to the checker costs one link.

mod arrays;
mod axioms;
mod circuits;
mod collection;
mod command_line;
mod congruence;
mod conversation;
mod datatypes;
mod dialect;
mod dimacs;
mod encodings;
mod farkas;
mod forge;
mod limits;
mod modal;
mod models;
mod numbers;
mod quantifiers;
mod records;
mod refusals;
mod resolution;
mod ring;
mod scopes;
mod script;
mod symmetry;
mod values;
mod word_meaning;
mod words;
