//! Follows every link of a page, without a browser.

use std::{fs, path::Path};

/// The values of an attribute. Text has its quotes escaped, so none of it is mistaken for one.
fn values<'h>(html: &'h str, attribute: &str) -> impl Iterator<Item = &'h str> + use<'h> {
    let pieces: Vec<_> = html.split(&format!("{attribute}=\"")).skip(1).collect();
    pieces.into_iter().map(|piece| piece.split('"').next().unwrap())
}

/// Holds that each link leads to a file and an anchor that exist, or else to the W3C, and that
/// nothing is loaded from outside. Gives the number of links.
pub(crate) fn assert_sound(page: &Path) -> usize {
    assert_sound_but_for(page, "https://www.w3.org/TR/")
}

/// The same for a specification's text, which has links to any web address.
pub(crate) fn assert_sound_but_for_the_web(page: &Path) -> usize {
    assert_sound_but_for(page, "http")
}

fn assert_sound_but_for(page: &Path, outside: &str) -> usize {
    let html = fs::read_to_string(page).unwrap().replace("&#x2f;", "/");
    let links =
        values(&html, "href").filter(|link| !link.starts_with(outside) && *link != "data:,");
    let mut links: Vec<_> = links.chain(values(&html, " src")).collect();
    links.sort_unstable();
    for to_one_file in links.chunk_by(|a, b| a.split('#').next() == b.split('#').next()) {
        let file = to_one_file[0].split('#').next().unwrap();
        let target = if file.is_empty() { page.to_owned() } else { page.with_file_name(file) };
        let content =
            fs::read_to_string(target).unwrap_or_else(|_| panic!("{page:?} links to {file}"));
        for (_, anchor) in to_one_file.iter().filter_map(|link| link.split_once('#')) {
            assert!(content.contains(&format!(" id=\"{anchor}\"")), "{page:?}: {file}#{anchor}");
        }
    }
    links.len()
}
