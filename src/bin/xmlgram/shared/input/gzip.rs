//! Reads `.gz` and `.svgz` files as streams, within the limits on expansion.

use std::{
    fs::{self, File},
    io::{self, BufRead, BufReader, ErrorKind, Read},
    path::Path,
};

use flate2::bufread::MultiGzDecoder;
use xmlgram::{Limits, edit::FileText};

use super::kind::has_extension;

#[derive(Clone, Copy)]
pub(super) struct Archive {
    /// How many bytes it may unpack to.
    allowance: u64,
}

impl Archive {
    /// The archive at `path`, if its name says that it is one.
    pub(super) fn at(path: &Path, limits: &Limits) -> Option<Self> {
        has_extension(path, &["gz", "svgz"]).then(|| {
            let packed = fs::metadata(path).map_or(0, |about| about.len());
            Self { allowance: packed.saturating_mul(limits.amplification).max(limits.expansion) }
        })
    }

    /// The processor takes unpacked bytes for input, so it would let entities multiply what
    /// unpacking has multiplied already. They get the allowance of the packed file instead.
    pub(super) fn limits(self, mut limits: Limits) -> Limits {
        limits.amplification = limits.amplification.min(1);
        limits.expansion = self.allowance;
        limits
    }

    pub(super) fn unpack(self, file: File) -> io::Result<Box<dyn Read>> {
        let mut file = BufReader::with_capacity(32 << 10, file);
        let start = file.fill_buf()?;
        // Browsers and editors often leave the name on a file that they have unpacked.
        if FileText::new(&start[..start.len().min(512)], None).text().trim_start().starts_with('<')
        {
            return Ok(Box::new(file));
        }
        Ok(Box::new(Unpacking { decoder: MultiGzDecoder::new(file), archive: self, unpacked: 0 }))
    }
}

struct Unpacking {
    decoder: MultiGzDecoder<BufReader<File>>,
    archive: Archive,
    unpacked: u64,
}

impl Read for Unpacking {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.decoder.read(buffer).map_err(explained)?;
        self.unpacked += read as u64;
        if self.unpacked > self.archive.allowance {
            let why = format!(
                "it unpacks to more than {} bytes; if you trust it, raise `--max-amplification` \
                 or `--max-expansion`",
                self.archive.allowance
            );
            return Err(io::Error::new(ErrorKind::FileTooLarge, why));
        }
        Ok(read)
    }
}

fn explained(error: io::Error) -> io::Error {
    let why = match error.kind() {
        ErrorKind::UnexpectedEof => "its gzip data is damaged: it is cut off".to_owned(),
        ErrorKind::InvalidInput | ErrorKind::InvalidData => {
            format!("its gzip data is damaged: {error}")
        }
        _ => return error,
    };
    io::Error::new(ErrorKind::InvalidData, why)
}
