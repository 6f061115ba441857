//! The named characters of HTML, which people expect XML to have too.

use html_escape::NAMED_ENTITIES;

/// A name and its text, each filled up with zeros.
type Row = ([u8; 32], [u8; 8]);

/// The crate's table without its 4,000 pointers, which every process would have to adjust as it starts.
static ROWS: [Row; NAMED_ENTITIES.len()] = {
    let (mut rows, mut index) = ([([0; 32], [0; 8]); NAMED_ENTITIES.len()], 0);
    while index < rows.len() {
        let (name, text) = NAMED_ENTITIES[index];
        rows[index] = (filled_up(name), filled_up(text.as_bytes()));
        index += 1;
    }
    rows
};

const fn filled_up<const N: usize>(bytes: &[u8]) -> [u8; N] {
    let mut filled = [0; N];
    filled.split_at_mut(bytes.len()).0.copy_from_slice(bytes);
    filled
}

fn without_zeros(filled: &[u8]) -> &[u8] {
    filled.split(|&byte| byte == 0).next().unwrap_or(filled)
}

/// The text that an entity of HTML stands for.
pub(super) fn html_entity(name: &str) -> Option<&'static str> {
    let index = ROWS.binary_search_by_key(&name.as_bytes(), |row| without_zeros(&row.0)).ok()?;
    str::from_utf8(without_zeros(&ROWS[index].1)).ok()
}

#[cfg(test)]
#[test]
fn every_entity_of_the_crate_is_found() {
    for (name, text) in NAMED_ENTITIES {
        assert_eq!(html_entity(str::from_utf8(name).unwrap()), Some(text));
    }
    assert_eq!(html_entity("nbs"), None);
}
