//! Textbook problems, at sizes that only the right method reaches.
