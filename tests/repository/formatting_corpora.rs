//! On the W3C suite and on real files, `fmt` changes only layout, and does so once.

use std::{
    fs,
    path::{Path, PathBuf},
};

use walkdir::WalkDir;
use xmlgram::{LocalFiles, Processor, Source, Verdict, infoset::Event};

use crate::common::{self, require};

/// What the application sees, but for white space that is only layout: that in element content,
/// and that in an undeclared element that has children but no text.
fn content(processor: &Processor, file: &Path) -> Option<Vec<String>> {
    #[derive(Default)]
    struct Open {
        /// The indices of its runs of white space among the events.
        spaces: Vec<usize>,
        has_children: bool,
        keeps_space: bool,
    }
    let mut reader = processor.reader(Source::file(file));
    let (mut events, mut open) = (Vec::new(), vec![Open::default()]);
    let mut declared: Vec<String> = Vec::new();
    while let Some(event) = reader.next_event().ok()? {
        let parent = open.last_mut().unwrap();
        parent.has_children |=
            matches!(event, Event::Start(_) | Event::Comment(_) | Event::Pi { .. });
        match event {
            Event::Dtd(dtd) => {
                let types = dtd.element_types().filter(|it| it.declaration().is_some());
                declared = types.map(|it| it.name().to_owned()).collect();
            }
            Event::ElementContentSpace(_) => {}
            Event::Text(text) => {
                parent.keeps_space |= !text.trim_ascii().is_empty();
                parent.spaces.push(events.len());
                events.push(text.to_owned());
            }
            Event::Start(tag) => {
                let keeps_space = declared.iter().any(|name| name == tag.name().as_str())
                    || tag.attribute("xml:space") == Some("preserve");
                open.push(Open { keeps_space, ..Open::default() });
                events.push(format!("\0{tag:?}\0"));
            }
            Event::End(_) => {
                let ended = open.pop().unwrap();
                if ended.has_children && !ended.keeps_space {
                    ended.spaces.into_iter().for_each(|index| events[index].clear());
                }
                events.push("\0/\0".to_owned());
            }
            other => events.push(format!("\0{other:?}\0")),
        }
    }
    // A run of text may come as any number of events.
    Some(events.concat().split('\0').map(str::to_owned).collect())
}

/// Formats the well-formed ones among these files. Gives how many those are, how many of them are
/// valid, and how many changed.
fn format_all(folder: &Path, files: &[PathBuf], reads_dtds: bool) -> [usize; 3] {
    let reading = Processor::new().namespaces(false).resolver(LocalFiles::new()).share_dtds(true);
    let validating = reading.clone().validate(true);
    let processor = if reads_dtds { reading } else { Processor::new().namespaces(false) };
    let state = |file: &Path| {
        let is_valid = validating.check(file).verdict() == Verdict::Valid;
        Some((content(&processor, file)?, is_valid))
    };
    let before: Vec<_> = files
        .iter()
        .filter_map(|file| Some((file, state(file)?, fs::read(file).unwrap())))
        .collect();

    let mut args = vec!["fmt", "--no-namespaces", "--no-config"];
    args.extend(reads_dtds.then_some("--external"));
    args.extend(
        before.iter().map(|(file, ..)| file.strip_prefix(folder).unwrap().to_str().unwrap()),
    );
    for extra in [&[][..], &["--check"]] {
        let run = common::xmlgram_in(folder, &[&args, extra].concat(), b"");
        assert_eq!((run.code, run.stdout.as_str()), (0, ""), "{}", run.stderr);
    }
    let changed = before.iter().filter(|(file, _, bytes)| fs::read(file).unwrap() != *bytes);
    let changed = changed.inspect(|(file, old, _)| {
        assert!(state(file).as_ref() == Some(old), "{} is not the same", file.display())
    });
    let valid = before.iter().filter(|(_, (_, is_valid), _)| *is_valid).count();
    [before.len(), valid, changed.count()]
}

/// Copies a file or a folder, and gives the copies whose names end so.
fn copy(from: &Path, to: &Path, ending: &str) -> Vec<PathBuf> {
    let files = WalkDir::new(from).into_iter().map(Result::unwrap).filter(|it| it.path().is_file());
    let copies = files.map(|file| {
        let copy = to.join(file.path().strip_prefix(from.parent().unwrap()).unwrap());
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        fs::write(&copy, fs::read(file.path()).unwrap()).unwrap();
        copy
    });
    copies.filter(|copy| copy.to_string_lossy().ends_with(ending)).collect()
}

fn the_suite(reads_dtds: bool) {
    let Some(suite) = common::outside("xmlconf", "the W3C suite") else { return };
    let folder = tempfile::tempdir().unwrap();
    let files = copy(&suite, folder.path(), ".xml");
    let [well_formed, valid, changed] = format_all(folder.path(), &files, reads_dtds);
    println!("{well_formed} well-formed, {valid} valid, {changed} changed");
    assert!(well_formed >= 812 + 242 && valid >= 800 && changed >= 100);
}

#[test]
fn the_suite_with_its_dtds() {
    the_suite(true);
}

#[test]
fn the_suite_without_its_external_dtds() {
    the_suite(false);
}

#[test]
fn real_files() {
    for (path, package, ending) in [
        ("/usr/share/mime/packages/freedesktop.org.xml", "shared-mime-info", ".xml"),
        ("/usr/share/xml/iso-codes/iso_639-3.xml", "iso-codes", ".xml"),
        ("/usr/share/khronos-api/gl.xml", "khronos-api", ".xml"),
        ("/usr/share/xml/docbook/stylesheet/docbook-xsl/fo", "docbook-xsl", ".xsl"),
        ("/usr/share/icons/Adwaita/scalable/places", "adwaita-icon-theme", ".svg"),
        ("/usr/share/fontconfig/conf.avail", "fontconfig-config", ".conf"),
    ] {
        let Some(path) = require(path, package) else { continue };
        let folder = tempfile::tempdir().unwrap();
        let files = copy(&path, folder.path(), ending);
        let [well_formed, _, changed] = format_all(folder.path(), &files, false);
        assert!(well_formed == files.len() && changed > 0, "{package}: {changed} changed");
    }
}
