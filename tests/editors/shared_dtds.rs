//! A shared DTD notices that one of its files has changed.

use std::{
    fs::{self, File},
    path::Path,
    time::{Duration, SystemTime},
};

use xmlgram::{Processor, Source, Verdict};

use crate::common::{folder, validating};

fn source(folder: &Path) -> Source<'static> {
    Source::from("<!DOCTYPE a SYSTEM 'a.dtd'><a>text</a>").named(folder.join("a.xml"))
}

fn verdict(processor: &Processor, folder: &Path) -> Verdict {
    processor.check(source(folder)).verdict()
}

const DRIVER: (&str, &str) = ("a.dtd", "<!ENTITY % m SYSTEM 'b.mod'>%m;");

#[test]
fn a_module_that_changes_comes_or_goes_is_noticed_at_once() {
    let (files, processor) = (folder(&[DRIVER]), validating().share_dtds(true));
    let module = files.path().join("b.mod");
    assert_eq!(verdict(&processor, files.path()), Verdict::Unchecked);
    for _ in 0..20 {
        for (model, expected) in [("ANY  ", Verdict::Valid), ("EMPTY", Verdict::Invalid)] {
            fs::write(&module, format!("<!ELEMENT a {model}>")).unwrap();
            assert_eq!(verdict(&processor, files.path()), expected);
        }
    }
    fs::remove_file(module).unwrap();
    assert_eq!(verdict(&processor, files.path()), Verdict::Unchecked);
}

#[test]
fn a_change_within_one_tick_of_the_clock_is_noticed() {
    let (files, processor) = (folder(&[DRIVER]), validating().share_dtds(true));
    let module = files.path().join("b.mod");
    // As a file system would give it that counts in whole seconds.
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap().as_secs() + 1;
    for (model, expected) in [("ANY  ", Verdict::Valid), ("EMPTY", Verdict::Invalid)] {
        fs::write(&module, format!("<!ELEMENT a {model}>")).unwrap();
        let file = File::options().write(true).open(&module).unwrap();
        file.set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(now)).unwrap();
        assert_eq!(verdict(&processor, files.path()), expected);
    }
}

#[test]
fn files_that_have_not_changed_are_still_shared() {
    let files = folder(&[DRIVER, ("b.mod", "<!ELEMENT a ANY>")]);
    let processor = validating().share_dtds(true);
    let [first, second] = [(); 2].map(|()| processor.parse(source(files.path())).unwrap());
    assert!(std::ptr::eq(first.dtd().unwrap(), second.dtd().unwrap()));
}
