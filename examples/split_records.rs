//! Writes each element of one name to a file of its own, with only one of them in memory at a time.
//!
//! ```sh
//! cargo run --example split_records -- examples/inputs/pom.xml dependency target/records
//! ```

use std::{error::Error, fs, path::Path};

use xmlgram::{
    Processor, Source,
    infoset::Event,
    write::{Options, Writer},
};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [path, name, folder] = &arguments[..] else {
        return Err("usage: split_records FILE ELEMENT FOLDER".into());
    };
    println!("{} written", split(Source::file(path), name, Path::new(folder))?);
    Ok(())
}

/// Gives the number of records.
fn split(source: Source<'_>, name: &str, folder: &Path) -> Result<usize, Box<dyn Error>> {
    fs::create_dir_all(folder)?;
    let (mut reader, mut count) = (Processor::new().reader(source), 0);
    while let Some(event) = reader.next_event()? {
        if matches!(event, Event::Start(tag) if tag.name() == name)
            && let Some(record) = reader.read_element()?
        {
            count += 1;
            let file = fs::File::create(folder.join(format!("{count}.xml")))?;
            let mut writer = Writer::with_options(file, Options::new().edition(record.edition()));
            // The copy has the entities expanded, the defaults added and its namespaces declared.
            writer.element(&record.root().into())?;
            writer.finish()?;
        }
    }
    Ok(count)
}

#[test]
fn each_record_stands_on_its_own() {
    let feed = "<!DOCTYPE feed [<!ENTITY us 'R&#38;#38;D'><!ATTLIST entry kind CDATA 'news'>]>
        <feed xmlns='urn:feed' xmlns:m='urn:media'>
          <entry>By &us;</entry> <other/> <entry kind='ad'><m:clip/></entry>
        </feed>";
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(split(feed.into(), "entry", folder.path()).unwrap(), 2);
    for (file, record) in [
        ("1.xml", r#"<entry kind="news" xmlns="urn:feed">By R&amp;D</entry>"#),
        ("2.xml", r#"<entry kind="ad" xmlns="urn:feed"><m:clip xmlns:m="urn:media"/></entry>"#),
    ] {
        let written = fs::read_to_string(folder.path().join(file)).unwrap();
        assert_eq!(written, format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{record}"));
    }
}
