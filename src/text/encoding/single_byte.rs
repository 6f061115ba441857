//! The one-byte code pages that encoding_rs does not have under their own names.

use std::fmt;

use oem_cp::code_table as dos;

use super::ebcdic;

pub(crate) struct CodePage {
    pub(super) name: &'static str,
    layout: Layout,
}

enum Layout {
    Ascii,
    Latin1,
    /// The controls up to 0x9F, and then the Windows page that extends it.
    Iso(&'static encoding_rs::Encoding),
    Koi8U,
    /// ASCII, and then these.
    Dos(&'static [char; 128]),
    DosWithGaps(&'static [Option<char>; 128]),
    Ebcdic(ebcdic::Changes),
}

const fn page(name: &'static str, layout: Layout) -> CodePage {
    CodePage { name, layout }
}

pub(super) const ASCII: CodePage = page("US-ASCII", Layout::Ascii);
pub(super) const LATIN_1: CodePage = page("ISO-8859-1", Layout::Latin1);
pub(super) const LATIN_5: CodePage =
    page("ISO-8859-9", Layout::Iso(&encoding_rs::WINDOWS_1254_INIT));
pub(super) const THAI: CodePage = page("ISO-8859-11", Layout::Iso(&encoding_rs::WINDOWS_874_INIT));
pub(super) const KOI8_U: CodePage = page("KOI8-U", Layout::Koi8U);
pub(super) const IBM037: CodePage = page("IBM037", Layout::Ebcdic(&[]));

/// The pages that go by IBM's numbers.
static NUMBERED: &[CodePage] = &[
    page("IBM437", Layout::Dos(&dos::DECODING_TABLE_CP437)),
    page("IBM737", Layout::Dos(&dos::DECODING_TABLE_CP737)),
    page("IBM775", Layout::Dos(&dos::DECODING_TABLE_CP775)),
    page("IBM850", Layout::Dos(&dos::DECODING_TABLE_CP850)),
    page("IBM852", Layout::Dos(&dos::DECODING_TABLE_CP852)),
    page("IBM855", Layout::Dos(&dos::DECODING_TABLE_CP855)),
    page("IBM857", Layout::DosWithGaps(&dos::DECODING_TABLE_CP857)),
    page("IBM00858", Layout::Dos(&dos::DECODING_TABLE_CP858)),
    page("IBM860", Layout::Dos(&dos::DECODING_TABLE_CP860)),
    page("IBM861", Layout::Dos(&dos::DECODING_TABLE_CP861)),
    page("IBM862", Layout::Dos(&dos::DECODING_TABLE_CP862)),
    page("IBM863", Layout::Dos(&dos::DECODING_TABLE_CP863)),
    page("IBM864", Layout::DosWithGaps(&dos::DECODING_TABLE_CP864)),
    page("IBM865", Layout::Dos(&dos::DECODING_TABLE_CP865)),
    page("IBM869", Layout::Dos(&dos::DECODING_TABLE_CP869)),
    IBM037,
    page("IBM500", Layout::Ebcdic(ebcdic::IBM500)),
    page("IBM1047", Layout::Ebcdic(ebcdic::IBM1047)),
    page("IBM01140", Layout::Ebcdic(ebcdic::IBM1140)),
    page("IBM01141", Layout::Ebcdic(ebcdic::IBM1141)),
    page("IBM01142", Layout::Ebcdic(ebcdic::IBM1142)),
    page("IBM01143", Layout::Ebcdic(ebcdic::IBM1143)),
    page("IBM01144", Layout::Ebcdic(ebcdic::IBM1144)),
    page("IBM01145", Layout::Ebcdic(ebcdic::IBM1145)),
    page("IBM01146", Layout::Ebcdic(ebcdic::IBM1146)),
    page("IBM01147", Layout::Ebcdic(ebcdic::IBM1147)),
    page("IBM01148", Layout::Ebcdic(ebcdic::IBM1148)),
    page("IBM01149", Layout::Ebcdic(ebcdic::IBM1149)),
];

impl CodePage {
    pub(super) fn numbered(number: u16) -> Option<&'static Self> {
        NUMBERED.iter().find(|page| page.name["IBM".len()..].parse() == Ok(number))
    }

    pub(super) fn is_ebcdic(&self) -> bool {
        matches!(self.layout, Layout::Ebcdic(_))
    }

    /// The character of each byte that has one.
    pub(crate) fn table(&self) -> Box<[Option<char>; 256]> {
        Box::new(std::array::from_fn(|byte| self.character(byte as u8)))
    }

    fn character(&self, byte: u8) -> Option<char> {
        let as_in = |page: &'static encoding_rs::Encoding| {
            page.decode_without_bom_handling_and_without_replacement(&[byte])?.chars().next()
        };
        // oem_cp fills some gaps with controls, as Windows does.
        let is_assigned = |c: &char| !c.is_control();
        let upper_half = usize::from(byte & 0x7F);
        match (&self.layout, byte) {
            (Layout::Ebcdic(changes), _) => Some(ebcdic::character(changes, byte)),
            (_, ..0x80) | (Layout::Latin1, _) | (Layout::Iso(_), ..0xA0) => Some(byte.into()),
            (Layout::Ascii, _) => None,
            (Layout::Iso(windows), _) => as_in(windows),
            // Browsers have two Belarusian letters here.
            (Layout::Koi8U, 0xAE | 0xBE) => as_in(encoding_rs::KOI8_R),
            (Layout::Koi8U, _) => as_in(encoding_rs::KOI8_U),
            (Layout::Dos(table), _) => Some(table[upper_half]).filter(is_assigned),
            (Layout::DosWithGaps(table), _) => table[upper_half].filter(is_assigned),
        }
    }
}

impl PartialEq for CodePage {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for CodePage {}

impl fmt::Debug for CodePage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}
