//! Encodes finished text, and sends it to the output in large pieces.

use std::io::{self, Write};

use super::encoder::Encoder;

/// Less than so many bytes are not worth a call of the output.
const SMALL: usize = 16 << 10;

pub(super) struct Sink<W> {
    output: W,
    encoder: Encoder,
    pending: String,
    /// Some bytes may have been lost, so that nothing more can follow them.
    has_failed: bool,
}

impl<W: Write> Sink<W> {
    pub(super) fn new(output: W, encoder: Encoder) -> Self {
        let pending = if encoder.needs_mark() { "\u{FEFF}" } else { "" }.to_owned();
        Self { output, encoder, pending, has_failed: false }
    }

    pub(super) fn send(&mut self, text: &str) -> io::Result<()> {
        if self.pending.is_empty() && text.len() >= SMALL && !self.encoder.is_stateful() {
            return self.write(text);
        }
        self.pending.push_str(text);
        if self.pending.len() < SMALL { Ok(()) } else { self.write_pending(false) }
    }

    fn write_pending(&mut self, is_last: bool) -> io::Result<()> {
        let mut pending = std::mem::take(&mut self.pending);
        // A piece may end with an escape sequence, and ISO-2022-JP forbids two in a row. So the
        // next piece must start with ASCII, which needs none.
        let length = match self.encoder.is_stateful() && !is_last {
            true => pending.bytes().rposition(|byte| byte.is_ascii()).unwrap_or(0),
            false => pending.len(),
        };
        self.write(&pending[..length])?;
        pending.drain(..length);
        self.pending = pending;
        Ok(())
    }

    fn write(&mut self, text: &str) -> io::Result<()> {
        self.is_sound()?;
        self.output.write_all(&self.encoder.encode(text)).inspect_err(|_| self.has_failed = true)
    }

    pub(super) fn is_sound(&self) -> io::Result<()> {
        if self.has_failed { Err(io::Error::other("an earlier write has failed")) } else { Ok(()) }
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.write_pending(false)?;
        self.output.flush().inspect_err(|_| self.has_failed = true)
    }

    pub(super) fn finish(mut self) -> io::Result<W> {
        self.write_pending(true)?;
        self.output.flush()?;
        Ok(self.output)
    }
}
