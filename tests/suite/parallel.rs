//! One query on several threads.
