//! Files as people save them.

use crate::forge::Forge;
use sworn_checker::Event;

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

pub fn encodings(text: &str) -> [Vec<u8>; 6] {
    let marked = format!("\u{feff}{text}");
    let [little, big] = [u16::to_le_bytes, u16::to_be_bytes];
    [
        text.into(),
        marked.clone().into(),
        utf16(text, little),
        utf16(text, big),
        utf16(&marked, little),
        utf16(&marked, big),
    ]
}

#[test]
fn every_encoding_gives_the_same_script() {
    let script = "; né\r\n(assert (! true :named |é😀|))\r\n(check-sat)(get-assignment)";
    for file in encodings(script) {
        let events = Forge::raw(file, &[1]).sat("").events();
        let Event::Assignment { position: 2, values, .. } = &events[1] else {
            panic!("{events:?}")
        };
        assert_eq!(*values, Ok(vec![("|é😀|".to_owned(), true)]));
    }
}

#[test]
fn the_format_is_told_after_decoding() {
    for text in ["\r\n p cnf 1 1\r\n1 0", " begin a end"] {
        for file in encodings(text) {
            let mut forge = Forge::raw(file, &[0]);
            forge.assume(0);
            forge.accepted();
        }
    }
}

#[test]
fn names_are_compared_as_bytes() {
    let script = b"; \xe9\n(declare-const |\xe9| Bool) (declare-const \xe8 Bool) (assert (xor \xe9 |\xe8|)) (check-sat)";
    Forge::raw(script, &[3]).sat("(#0 true) (#1 false)").accepted();
}

#[test]
fn a_partial_mark_is_a_stray_token() {
    Forge::raw(b"\xef\xbb (check-sat)", &[1]).sat("").accepted();
    for file in [&b""[..], b"\xef", b"\xef\xbb", b"\xff\xfe", b"(", b"\0\0"] {
        assert_eq!(Forge::raw(file, &[]).accepted(), []);
    }
}

#[test]
fn broken_utf16_is_unreadable() {
    for start in ["(check-sat) ;", "p cnf 0 0\nc "] {
        for tail in [&[0x20][..], &[0, 0xd8], &[0, 0xd8, 0x20, 0], &[0, 0xdc, 0x20, 0]] {
            let file = [utf16(start, u16::to_le_bytes), tail.into()].concat();
            assert!(!Forge::raw(file, &[]).check().unwrap_err().is_rejection());
        }
    }
}

#[test]
fn tokens_may_be_longer_than_the_buffer() {
    let name = "n".repeat(100_000);
    let script =
        format!("(define-const |{name}| Bool false) ;{name}\n(assert (not {name})) (check-sat)");
    Forge::raw(script, &[2]).sat("").accepted();
}
