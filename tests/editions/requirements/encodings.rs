//! What a processor must be able to decode (§2.2, §4.3.3).

use xmlgram::Edition;

use crate::sample::{Expected::*, doc, internal, utf_16};

clauses! { Edition::ALL;
    utf_8_and_utf_16_give_the_same_text:
        doc("<r>ü\u{10348}</r>") => Gives("<r>ü\u{10348}</r>"),
        doc("\u{FEFF}<r>ü\u{10348}</r>") => Gives("<r>ü\u{10348}</r>"),
        doc(utf_16("\u{FEFF}<r>ü\u{10348}</r>")) => Gives("<r>ü\u{10348}</r>"),
        doc(b"\xFF\xFE<\0r\0>\0\xFC\0\x00\xD8\x48\xDF<\0/\0r\0>\0") => Gives("<r>ü\u{10348}</r>");
    a_reference_goes_beyond_the_encoding:
        doc("<?xml version='1.0' encoding='US-ASCII'?><r>&#252;&#x10348;</r>") => Gives("<r>ü\u{10348}</r>");
    each_file_has_its_own_encoding:
        internal("<!ENTITY m SYSTEM 'm.xml'><!ENTITY n SYSTEM 'n.xml'>", "<r>ü&m;&n;</r>")
            .file("m.xml", b"<?xml encoding='ISO-8859-1'?>\xFC")
            .file("n.xml", utf_16("\u{FEFF}ü")) => Gives("<r>üüü</r>");
    names_ignore_case: doc(b"<?xml version='1.0' encoding='iSo-8859-1'?><r>\xFC</r>") => Gives("<r>ü</r>");
    latin_1_is_not_its_windows_superset:
        doc(b"<?xml version='1.0' encoding='ISO-8859-1'?><r>\x80</r>") => Gives("<r>\u{80}</r>"),
        doc(b"<?xml version='1.0' encoding='windows-1252'?><r>\x80</r>") => Gives("<r>€</r>");
}
