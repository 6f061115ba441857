//! The names of encodings, as registered and as people type them.

use std::str::FromStr;

use super::{
    ByteOrder, Encoding, Scheme,
    single_byte::{self, CodePage},
};

/// The name of an encoding that is not supported.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the encoding `{0}` is not supported")]
pub struct UnknownEncoding(String);

/// A usual name, and the other [`bare`] names of its encoding that no rule below finds.
const ALIASES: &[(&str, &str)] = &[
    ("utf-8", "cp65001 utf8sig utf8bom utf8mb4"),
    ("utf-16", "unicode unicodebig unicodelittle"),
    ("us-ascii", "ascii us ansix341968 ansix341986 iso646us iso646irv1991 isoir6 ibm367 cp367"),
    ("iso-8859-1", "iso885911987 isoir100 latin1 isolatin1 ibm819 cp819"),
    ("iso-8859-2", "iso885921987 isoir101 isolatin2"),
    ("iso-8859-3", "iso885931988 isoir109 isolatin3"),
    ("iso-8859-4", "iso885941988 isoir110 isolatin4"),
    ("iso-8859-5", "iso885951988 isoir144"),
    ("iso-8859-6", "iso885961987 isoir127 ecma114 asmo708 iso88596e iso88596i"),
    ("iso-8859-7", "iso885971987 isoir126 elot928 ecma118"),
    ("iso-8859-8", "iso885981988 isoir138 iso88598e"),
    ("iso-8859-8-i", "iso88598i"),
    ("iso-8859-9", "iso885991989 isoir148 isolatin5"),
    ("iso-8859-10", "iso8859101992 isoir157 isolatin6"),
    ("iso-8859-11", "tis620"),
    ("iso-8859-13", "isoir179 latin7 l7"),
    ("iso-8859-14", "iso8859141998 isoir199 isoceltic latin8 l8"),
    ("iso-8859-15", "isoir203 latin9 latin0"),
    ("iso-8859-16", "iso8859162001 isoir226 latin10 l10"),
    ("koi8-r", "koi8r"),
    ("koi8-u", "koi8u"),
    ("macintosh", "macroman"),
    ("x-mac-cyrillic", "maccyrillic macukraine macukrainian"),
    ("shift_jis", "shiftjis mskanji windows31j"),
    ("euc-jp", "eucjp extendedunixcodepackedformatforjapanese"),
    ("iso-2022-jp", "iso2022jp"),
    ("euc-kr", "euckr ksc56011987 ksc56011989 isoir149 uhc"),
    ("gb2312", "euccn gb231280 isoir58"),
    ("big5", "big5hkscs"),
    ("ibm037", "ebcdiccpus ebcdiccpca ebcdiccpwt ebcdiccpnl"),
    ("ibm437", "cspc8codepage437"),
    ("ibm775", "cspc775baltic"),
    ("ibm850", "cspc850multilingual"),
    ("ibm852", "cspcp852"),
    ("ibm858", "pcmultilingual850euro"),
    ("ibm861", "cpis"),
    ("ibm862", "cspc862latinhebrew"),
    ("ibm869", "cpgr"),
    ("ibm500", "ebcdiccpbe ebcdiccpch"),
    ("ibm1140", "ebcdicus37euro"),
    ("ibm1141", "ebcdicde273euro"),
    ("ibm1142", "ebcdicdk277euro ebcdicno277euro"),
    ("ibm1143", "ebcdicfi278euro ebcdicse278euro"),
    ("ibm1144", "ebcdicit280euro"),
    ("ibm1145", "ebcdices284euro"),
    ("ibm1146", "ebcdicgb285euro"),
    ("ibm1147", "ebcdicfr297euro"),
    ("ibm1148", "ebcdicinternational500euro"),
    ("ibm1149", "ebcdicis871euro"),
];

impl FromStr for Encoding {
    type Err = UnknownEncoding;

    fn from_str(label: &str) -> Result<Self, UnknownEncoding> {
        let bare = bare(label);
        // IANA gives each encoding a name that starts with `cs`, and unregistered ones start with `x-`.
        let unprefixed = bare.strip_prefix("cs").or(bare.strip_prefix('x'));
        let scheme = scheme(label, &bare).or_else(|| scheme(unprefixed?, unprefixed?));
        scheme.map(Self).ok_or_else(|| UnknownEncoding(label.to_owned()))
    }
}

/// Whether the name of an East Asian encoding is that of a vendor's superset, not of the standard.
pub(crate) fn names_vendor_set(label: &str) -> bool {
    let bare = bare(label);
    ["31j", "932", "936", "949", "950", "gbk", "18030", "uhc", "hkscs"]
        .iter()
        .any(|end| bare.ends_with(end))
}

/// A name in lower case, without punctuation.
fn bare(label: &str) -> String {
    label.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect()
}

fn scheme(label: &str, bare_label: &str) -> Option<Scheme> {
    let find =
        |label: &str, bare: &str| own(bare).or_else(|| numbered(bare)).or_else(|| web(label, bare));
    own(bare_label).or_else(|| {
        match ALIASES.iter().find(|(_, aliases)| aliases.split(' ').any(|it| it == bare_label)) {
            Some((usual, _)) => find(usual, &bare(usual)),
            None => find(label, bare_label),
        }
    })
}

/// The encodings that encoding_rs lacks, or reads as browsers do.
fn own(bare: &str) -> Option<Scheme> {
    use ByteOrder::*;
    Some(match bare {
        "utf8" => Scheme::Utf8,
        "utf16" => Scheme::Utf16(None),
        "utf16be" => Scheme::Utf16(Some(Big)),
        "utf16le" => Scheme::Utf16(Some(Little)),
        "iso10646ucs2" | "ucs2" | "csunicode" => Scheme::Ucs2(None),
        "ucs2be" => Scheme::Ucs2(Some(Big)),
        "ucs2le" => Scheme::Ucs2(Some(Little)),
        "iso10646ucs4" | "ucs4" | "utf32" => Scheme::Ucs4(None),
        "ucs4be" | "utf32be" => Scheme::Ucs4(Some(Big)),
        "ucs4le" | "utf32le" => Scheme::Ucs4(Some(Little)),
        "usascii" => Scheme::SingleByte(&single_byte::ASCII),
        "koi8u" => Scheme::SingleByte(&single_byte::KOI8_U),
        _ => return None,
    })
}

/// A code page by its number, such as `IBM850`, `cp1252` or `437`.
fn numbered(bare: &str) -> Option<Scheme> {
    let (prefix, number) = bare.split_at(bare.find(|c: char| c.is_ascii_digit())?);
    if !["", "ibm", "cp", "ccsid", "dos", "windows", "win", "ms"].contains(&prefix) {
        return None;
    }
    let encoding = match number.parse().ok()? {
        866 => encoding_rs::IBM866,
        932 => encoding_rs::SHIFT_JIS,
        936 => encoding_rs::GBK,
        949 => encoding_rs::EUC_KR,
        950 => encoding_rs::BIG5,
        50220 => encoding_rs::ISO_2022_JP,
        51932 => encoding_rs::EUC_JP,
        number @ (874 | 1250..=1258) => by_web_label(&format!("windows-{number}"))?,
        number => return CodePage::numbered(number).map(Scheme::SingleByte),
    };
    Some(Scheme::Web(encoding))
}

fn web(label: &str, bare: &str) -> Option<Scheme> {
    let iso_part = bare.trim_start_matches("iso").strip_prefix("8859");
    let respelled = iso_part.map_or(bare.to_owned(), |part| format!("iso-8859-{part}"));
    let encoding = by_web_label(label).or_else(|| by_web_label(&respelled))?;
    // Browsers read three ISO pages as the Windows pages that extend them.
    let unless_named = |number, page| match bare.contains(number) {
        true => Scheme::Web(encoding),
        false => Scheme::SingleByte(page),
    };
    match encoding.name() {
        "windows-1252" => Some(unless_named("1252", &single_byte::LATIN_1)),
        "windows-1254" => Some(unless_named("1254", &single_byte::LATIN_5)),
        "windows-874" => Some(unless_named("874", &single_byte::THAI)),
        "UTF-8" => Some(Scheme::Utf8),
        "UTF-16LE" | "UTF-16BE" => Some(Scheme::Utf16(None)),
        "x-user-defined" => None,
        _ => Some(Scheme::Web(encoding)),
    }
}

fn by_web_label(label: &str) -> Option<&'static encoding_rs::Encoding> {
    encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())
}
