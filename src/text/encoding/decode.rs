//! Decodes bytes as they arrive, and notes what is wrong with them.
//!
//! What is said of bad bytes depends on the bytes after them. So the decoder holds text back until
//! it has a [`SAMPLE`] of those, and its findings never depend on how the input was cut into reads.

use super::{
    Encoding,
    convert::Converter,
    sniff::{self, SAMPLE},
};

/// The first place in an entity with each kind of [`ByteFault`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct BadBytes {
    /// Where the first of them is in the decoded text.
    pub offset: u64,
    pub encoding: Encoding,
    /// Each with its offset in the decoded text, in order.
    pub faults: Vec<(u64, ByteFault)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum ByteFault {
    Illegal(IllegalBytes),
    /// A Windows page has no character for this byte.
    Unassigned(u8),
    /// The entity is read in a legacy encoding, but looks like UTF-8, where this character is here.
    LooksLikeUtf8(char),
}

/// Bytes that spell no character, with the evidence for why.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct IllegalBytes {
    pub bytes: Vec<u8>,
    /// They start a character, and the input ends in it.
    pub is_cut_off: bool,
    /// In UTF-8, a sample of the bytes after them.
    pub following: Vec<u8>,
    /// In UTF-8, how many characters beyond ASCII come before them, up to [`sniff::ENOUGH`].
    pub sound_before: usize,
    /// In a legacy encoding, whether the entity looks like UTF-8.
    pub looks_like_utf8: bool,
}

impl BadBytes {
    pub(crate) fn are_illegal(&self) -> bool {
        self.faults.iter().any(|(_, fault)| matches!(fault, ByteFault::Illegal(_)))
    }
}

impl IllegalBytes {
    pub(crate) fn starts_binary_data(&self) -> bool {
        sniff::is_binary(&self.following)
    }
}

/// Illegal bytes leave U+FFFD in the text, so that checking can go on to other errors. They are a
/// fatal error, so no application ever sees it.
pub(crate) struct Decoder {
    encoding: Encoding,
    converter: Converter,
    stage: Stage,
    /// The bytes that wait for a sample to be complete.
    held: Vec<u8>,
    /// The length of the text so far.
    decoded: u64,
    sound_before: usize,
    looks_like_utf8: bool,
    seeks_unassigned: bool,
    bad_bytes: Option<BadBytes>,
}

enum Stage {
    /// The encoding is a legacy one, and all the bytes so far are ASCII.
    Ascii,
    Sound,
    /// The first illegal bytes have been met, and are not yet noted.
    Stopped(IllegalBytes),
    Damaged,
}

impl Decoder {
    pub(crate) fn new(encoding: Encoding) -> Self {
        Self {
            encoding,
            converter: Converter::new(encoding),
            stage: if encoding.is_legacy() { Stage::Ascii } else { Stage::Sound },
            held: Vec::new(),
            decoded: 0,
            sound_before: 0,
            looks_like_utf8: false,
            seeks_unassigned: encoding.is_windows_page(),
            bad_bytes: None,
        }
    }

    pub(crate) fn bad_bytes(&self) -> Option<&BadBytes> {
        self.bad_bytes.as_ref()
    }

    /// Appends the next `bytes` to `text`, or as many of them as can be judged yet.
    pub(crate) fn decode(&mut self, bytes: &[u8], text: &mut String) {
        if self.held.is_empty() {
            self.held = self.run(bytes, false, text).to_vec();
        } else {
            let joined = [&self.held, bytes].concat();
            self.held = self.run(&joined, false, text).to_vec();
        }
    }

    /// Ends the input, which is an error in the middle of a character. Call it once.
    pub(crate) fn finish(&mut self, text: &mut String) {
        let held = std::mem::take(&mut self.held);
        self.run(&held, true, text);
        if let Some(bytes) = self.convert(&mut &[][..], true, text) {
            self.illegal(IllegalBytes { bytes, is_cut_off: true, ..Default::default() }, text);
            // The converter may have kept a legal byte behind them.
            while self.convert(&mut &[][..], true, text).is_some() {}
        }
    }

    /// Gives back the bytes that must wait for more. If there will be no more, none do.
    fn run<'b>(&mut self, mut bytes: &'b [u8], is_all: bool, text: &mut String) -> &'b [u8] {
        loop {
            let sample = &bytes[..bytes.len().min(SAMPLE)];
            let is_full = is_all || sample.len() == SAMPLE;
            let illegal = match &mut self.stage {
                Stage::Ascii if bytes.first().is_some_and(|byte| !byte.is_ascii()) => {
                    if !is_full && sniff::as_utf8(sample).is_some() {
                        return bytes;
                    }
                    self.judge_label(sample);
                    continue;
                }
                Stage::Ascii if bytes.is_empty() => return bytes,
                Stage::Ascii => {
                    let length = encoding_rs::Encoding::ascii_valid_up_to(bytes);
                    let mut ascii = &bytes[..length];
                    let illegal = self.convert(&mut ascii, false, text);
                    bytes = &bytes[length - ascii.len()..];
                    let Some(illegal) = illegal else { continue };
                    illegal
                }
                Stage::Stopped(illegal) => {
                    if self.encoding == Encoding::UTF_8 {
                        if !is_full {
                            return bytes;
                        }
                        illegal.following = sample.to_vec();
                    }
                    let illegal = std::mem::take(illegal);
                    self.illegal(illegal, text);
                    continue;
                }
                Stage::Sound | Stage::Damaged => match self.convert(&mut bytes, false, text) {
                    Some(illegal) => illegal,
                    None => return bytes,
                },
            };
            match self.stage {
                Stage::Damaged => self.replace(text),
                _ => {
                    self.stage =
                        Stage::Stopped(IllegalBytes { bytes: illegal, ..Default::default() })
                }
            }
        }
    }

    /// Holds the first bytes beyond ASCII against the legacy encoding that they are said to be in.
    fn judge_label(&mut self, sample: &[u8]) {
        self.stage = Stage::Sound;
        let Some(first) = sniff::utf8_in_disguise(sample, self.encoding) else { return };
        // One cause is to give one diagnostic.
        (self.looks_like_utf8, self.seeks_unassigned) = (true, false);
        if Converter::new(self.encoding).convert(&mut &*sample, false, &mut String::new()).is_none()
        {
            self.note(self.decoded, ByteFault::LooksLikeUtf8(first));
        }
    }

    /// Converts up to the next illegal bytes, and looks at the text that this gives.
    fn convert(&mut self, bytes: &mut &[u8], last: bool, text: &mut String) -> Option<Vec<u8>> {
        let before = text.len();
        let illegal = self.converter.convert(bytes, last, text);
        let new = &text[before..];
        if self.encoding == Encoding::UTF_8 && self.sound_before < sniff::ENOUGH && !new.is_ascii()
        {
            let wanted = sniff::ENOUGH - self.sound_before;
            self.sound_before += new.chars().filter(|c| !c.is_ascii()).take(wanted).count();
        }
        if self.seeks_unassigned {
            // In UTF-8 each of the controls is 0xC2 and then its own number.
            let mut controls =
                memchr::memchr_iter(0xC2, new.as_bytes()).map(|at| (at, new.as_bytes()[at + 1]));
            if let Some((at, byte)) =
                controls.find(|&(_, byte)| self.encoding.leaves_unassigned(byte.into()))
            {
                self.seeks_unassigned = false;
                self.note(self.decoded + at as u64, ByteFault::Unassigned(byte));
            }
        }
        self.decoded += new.len() as u64;
        illegal
    }

    /// Notes illegal bytes, if they are the first.
    fn illegal(&mut self, illegal: IllegalBytes, text: &mut String) {
        if !matches!(std::mem::replace(&mut self.stage, Stage::Damaged), Stage::Damaged) {
            let (sound_before, looks_like_utf8) = (self.sound_before, self.looks_like_utf8);
            self.seeks_unassigned = false;
            let illegal = IllegalBytes { sound_before, looks_like_utf8, ..illegal };
            self.note(self.decoded, ByteFault::Illegal(illegal));
        }
        self.replace(text);
    }

    fn replace(&mut self, text: &mut String) {
        text.push(char::REPLACEMENT_CHARACTER);
        self.decoded += char::REPLACEMENT_CHARACTER.len_utf8() as u64;
    }

    fn note(&mut self, offset: u64, fault: ByteFault) {
        let none = BadBytes { offset, encoding: self.encoding, faults: Vec::new() };
        self.bad_bytes.get_or_insert(none).faults.push((offset, fault));
    }
}
