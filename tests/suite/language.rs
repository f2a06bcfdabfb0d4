//! The language of bit-vectors, datatypes and quantifiers, as the reader takes it.
