//! Character encodings (§4.3.3, Appendix F).

mod decode;
mod detect;
mod labels;
mod single_byte;

use std::fmt;

pub(crate) use decode::{BadBytes, Decoder};
pub(crate) use detect::Signature;
pub use labels::UnknownEncoding;

/// A character encoding.
///
/// Names are read as IANA defines them, not as browsers do: `ISO-8859-1` is not windows-1252.
/// Letter case and punctuation do not matter.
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
    SingleByte(single_byte::CodePage),
    /// One that encoding_rs decodes as its name says.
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
            Scheme::SingleByte(page) => page.name(),
            Scheme::Web(encoding) => encoding.name(),
        }
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
