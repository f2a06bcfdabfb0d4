//! Replies, against the grammar of SMT-LIB 2.6.
