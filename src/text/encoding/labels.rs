//! The names of encodings, as registered and as people type them.

use std::str::FromStr;

use super::{ByteOrder, Encoding, Scheme, single_byte::CodePage};

/// The name of an encoding that is not supported.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the encoding `{0}` is not supported")]
pub struct UnknownEncoding(String);

impl FromStr for Encoding {
    type Err = UnknownEncoding;

    fn from_str(label: &str) -> Result<Self, UnknownEncoding> {
        let alphanumeric = label.chars().filter(char::is_ascii_alphanumeric);
        let bare: String = alphanumeric.map(|c| c.to_ascii_lowercase()).collect();
        let scheme = own(&bare).or_else(|| web(label, &bare));
        scheme.map(Self).ok_or_else(|| UnknownEncoding(label.to_owned()))
    }
}

/// The encodings that encoding_rs lacks, or reads as browsers do.
fn own(bare: &str) -> Option<Scheme> {
    use {ByteOrder::*, CodePage::*};
    Some(match bare {
        "utf8" | "csutf8" | "cp65001" | "utf8sig" | "utf8bom" | "utf8mb4" => Scheme::Utf8,
        "utf16" | "csutf16" | "unicode" => Scheme::Utf16(None),
        "utf16be" => Scheme::Utf16(Some(Big)),
        "utf16le" => Scheme::Utf16(Some(Little)),
        "iso10646ucs2" | "ucs2" | "csunicode" => Scheme::Ucs2(None),
        "ucs2be" => Scheme::Ucs2(Some(Big)),
        "ucs2le" => Scheme::Ucs2(Some(Little)),
        "iso10646ucs4" | "ucs4" | "csucs4" | "utf32" => Scheme::Ucs4(None),
        "ucs4be" | "utf32be" => Scheme::Ucs4(Some(Big)),
        "ucs4le" | "utf32le" => Scheme::Ucs4(Some(Little)),
        "usascii" | "ascii" | "us" | "ansix341968" | "ansix341986" | "iso646us" | "isoir6"
        | "ibm367" | "cp367" | "csascii" => Scheme::SingleByte(Ascii),
        "ibm037" | "ibm37" | "cp037" | "csibm037" | "ebcdiccpus" | "ebcdiccpca" | "ebcdiccpwt"
        | "ebcdiccpnl" => Scheme::SingleByte(Ibm037),
        _ => return None,
    })
}

fn web(label: &str, bare: &str) -> Option<Scheme> {
    let after = |prefixes: &[&str]| prefixes.iter().find_map(|prefix| bare.strip_prefix(prefix));
    let respelled = match (after(&["windows", "win", "cp", "ms"]), bare) {
        (Some("932" | "31j"), _) => "shift_jis".to_owned(),
        (Some("936"), _) => "gbk".to_owned(),
        (Some("950"), _) => "big5".to_owned(),
        (Some(number), _) if number != "866" => format!("windows-{number}"),
        (_, "shiftjis") => "shift_jis".to_owned(),
        (_, "eucjp" | "euckr") => format!("euc-{}", &bare[3..]),
        (_, "iso2022jp") => "iso-2022-jp".to_owned(),
        (_, "koi8u") => "koi8-u".to_owned(),
        (_, "koi8r") => "koi8-r".to_owned(),
        (_, "macroman") => "macintosh".to_owned(),
        (_, "latin9") => "l9".to_owned(),
        (_, "tis620") => "tis-620".to_owned(),
        _ => after(&["iso8859"]).map_or(bare.to_owned(), |part| format!("iso-8859-{part}")),
    };
    let find = |label: &str| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
    let encoding = find(label).or_else(|| find(&respelled))?;
    // Browsers read three ISO pages as the Windows pages that extend them.
    let unless_named = |number, page| match bare.contains(number) {
        true => Scheme::Web(encoding),
        false => Scheme::SingleByte(page),
    };
    match encoding.name() {
        "windows-1252" => Some(unless_named("1252", CodePage::Latin1)),
        "windows-1254" => Some(unless_named("1254", CodePage::Latin5)),
        "windows-874" => Some(unless_named("874", CodePage::Thai)),
        "UTF-8" => Some(Scheme::Utf8),
        "UTF-16LE" | "UTF-16BE" => Some(Scheme::Utf16(None)),
        "KOI8-U" if bare == "koi8u" => Some(Scheme::SingleByte(CodePage::Koi8U)),
        "x-user-defined" => None,
        _ => Some(Scheme::Web(encoding)),
    }
}
