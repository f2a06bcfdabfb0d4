//! The independent checker of Sworn certificates.
