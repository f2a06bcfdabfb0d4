//! Exit code 0 is about the whole file.
