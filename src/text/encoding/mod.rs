//! Character encodings (§4.3.3, Appendix F).

mod convert;
mod decode;
mod detect;
mod ebcdic;
mod labels;
mod single_byte;
pub(crate) mod sniff;

use std::fmt;

pub(crate) use decode::{BadBytes, ByteFault, Decoder, IllegalBytes};
pub(crate) use detect::Signature;
pub use labels::UnknownEncoding;
pub(crate) use labels::names_vendor_set;

/// A character encoding.
///
/// A one-byte encoding is what IANA registers under its name: `ISO-8859-1` is not windows-1252.
/// Shift_JIS, EUC-JP, ISO-2022-JP, GB2312, Big5 and EUC-KR are the supersets that browsers read.
/// Letter case and punctuation in a name do not matter.
///
/// ```
/// use xmlgram::text::Encoding;
///
/// let encoding: Encoding = "latin1".parse()?;
/// assert_eq!(encoding.name(), "ISO-8859-1");
/// # Ok::<(), xmlgram::text::UnknownEncoding>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(crate) Scheme);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scheme {
    Utf8,
    /// A name such as `UTF-16` leaves the byte order open.
    Utf16(Option<ByteOrder>),
    Ucs2(Option<ByteOrder>),
    Ucs4(Option<ByteOrder>),
    SingleByte(&'static single_byte::CodePage),
    /// One that encoding_rs decodes.
    Web(&'static encoding_rs::Encoding),
}

/// The order of the bytes in a code unit. The last two exist only for UCS-4.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ByteOrder {
    Big,
    Little,
    Unusual2143,
    Unusual3412,
}

impl ByteOrder {
    /// Turns a unit in this order into a big-endian one, and back.
    pub(crate) fn swap<const N: usize>(self, unit: [u8; N]) -> [u8; N] {
        let mask = match self {
            Self::Big => 0,
            Self::Little => N - 1,
            Self::Unusual2143 => 1,
            Self::Unusual3412 => 2,
        };
        std::array::from_fn(|index| unit[(index ^ mask) % N])
    }
}

impl Encoding {
    pub(crate) const UTF_8: Self = Self(Scheme::Utf8);

    /// Its usual name.
    pub fn name(self) -> &'static str {
        match self.0 {
            Scheme::Utf8 => "UTF-8",
            Scheme::Utf16(Some(ByteOrder::Big)) => "UTF-16BE",
            Scheme::Utf16(Some(_)) => "UTF-16LE",
            Scheme::Utf16(None) => "UTF-16",
            Scheme::Ucs2(_) => "ISO-10646-UCS-2",
            Scheme::Ucs4(_) => "ISO-10646-UCS-4",
            Scheme::SingleByte(page) => page.name,
            Scheme::Web(encoding) => encoding.name(),
        }
    }

    pub(crate) fn is_ebcdic(self) -> bool {
        matches!(self.0, Scheme::SingleByte(page) if page.is_ebcdic())
    }

    /// Whether it is older than Unicode, and has ASCII as its first 128 bytes.
    pub(crate) fn is_legacy(self) -> bool {
        matches!(self.0, Scheme::SingleByte(_) | Scheme::Web(_)) && !self.is_ebcdic()
    }

    /// Whether `c` stands for a byte that has no character in a Windows page. Windows reads such a
    /// byte as the control of the same number.
    pub(crate) fn leaves_unassigned(self, c: char) -> bool {
        matches!(c, '\u{80}'..='\u{9F}') && self.is_windows_page()
    }

    fn is_windows_page(self) -> bool {
        self.name().starts_with("windows-")
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
