//! The real files, where Debian's packages install them.

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use crate::Result;

pub(crate) const CLDR: &str = "/usr/share/unicode/cldr/common/main";

const FILES: [(&str, &str); 4] = [
    ("kanjidic-xml", "/usr/share/edict/kanjidic2.xml.gz"),
    ("shared-mime-info", "/usr/share/mime/packages/freedesktop.org.xml"),
    ("iso-codes", "/usr/share/xml/iso-codes/iso_639-3.xml"),
    ("khronos-api", "/usr/share/khronos-api/gl.xml"),
];

pub(crate) struct Input {
    pub name: String,
    /// An unpacked copy.
    pub path: PathBuf,
    pub text: String,
}

pub(crate) fn load(folder: &Path) -> Result<Vec<Input>> {
    let load = |(package, installed): (&str, &str)| {
        let file = fs::File::open(installed)
            .map_err(|why| format!("{installed}: {why}; install {package}"))?;
        let (unpacked, text) = match installed.strip_suffix(".gz") {
            Some(unpacked) => (unpacked, io::read_to_string(flate2::read::GzDecoder::new(file))?),
            None => (installed, io::read_to_string(file)?),
        };
        let name = unpacked.rsplit('/').next().unwrap_or_default().to_owned();
        let path = folder.join(&name);
        fs::write(&path, &text)?;
        Ok(Input { name, path, text })
    };
    FILES.into_iter().map(load).collect()
}
