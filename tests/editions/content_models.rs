//! Any content model is matched exactly, with a table of transitions and without one.

use std::collections::BTreeSet;

use proptest::{
    collection::vec, prelude::*, sample::select, strategy::ValueTree, test_runner::TestRunner,
};

/// A name or a group with its connector, and the mark after it.
#[derive(Clone, Debug)]
struct Particle(Result<&'static str, (&'static str, Vec<Particle>)>, &'static str);

const NAMES: [&str; 3] = ["a", "b", "c"];

fn particle() -> impl Strategy<Value = Particle> {
    let mark = || select(&["", "", "?", "*", "+"][..]);
    let name = (select(&NAMES[..]), mark()).prop_map(|(name, mark)| Particle(Ok(name), mark));
    name.prop_recursive(4, 24, 3, move |inner| {
        let group = (select(&[",", "|"][..]), vec(inner, 1..4));
        (group, mark()).prop_map(|(group, mark)| Particle(Err(group), mark))
    })
}

impl Particle {
    fn written(&self) -> String {
        let parts = |parts: &[Self]| parts.iter().map(Self::written).collect::<Vec<_>>();
        match &self.0 {
            Ok(name) => format!("{name}{}", self.1),
            Err((connector, inner)) => format!("({}){}", parts(inner).join(connector), self.1),
        }
    }

    /// Where in `children` a match can end, if it starts at one of `starts`.
    fn ends(&self, children: &[&str], starts: &BTreeSet<usize>) -> BTreeSet<usize> {
        let once = |starts: &BTreeSet<usize>| match &self.0 {
            Ok(name) => starts
                .iter()
                .filter(|&&at| children.get(at) == Some(name))
                .map(|at| at + 1)
                .collect(),
            Err((",", parts)) => parts.iter().fold(starts.clone(), |at, it| it.ends(children, &at)),
            Err((_, parts)) => parts.iter().flat_map(|it| it.ends(children, starts)).collect(),
        };
        let (mut ends, mut new): (_, BTreeSet<usize>) = (BTreeSet::new(), once(starts));
        while !new.is_empty() {
            ends.extend(new.iter().copied());
            new = if matches!(self.1, "*" | "+") { &once(&new) - &ends } else { BTreeSet::new() };
        }
        if matches!(self.1, "?" | "*") { &ends | starts } else { ends }
    }
}

#[test]
fn random_models_accept_what_the_rules_of_section_3_2_1_generate() {
    let mut runner = TestRunner::deterministic();
    let models = vec(particle(), 100).new_tree(&mut runner).unwrap().current();
    let contents = vec(vec(select(&NAMES[..]), 0..6), 40).new_tree(&mut runner).unwrap().current();
    let declare =
        |(index, model): (_, &Particle)| format!("<!ELEMENT m{index} ({})>", model.written());
    let declarations: String = models.iter().enumerate().map(declare).collect();
    // After a huge model, few of the others can afford a table.
    for before in [0, 50_000] {
        let huge: String = (0..before).map(|n| format!("|e{n}")).collect();
        let text = format!("<!DOCTYPE r [<!ELEMENT r (r{huge})>{declarations}]><r/>");
        let document = xmlgram::parse(text.as_str()).unwrap();
        for (index, model) in models.iter().enumerate() {
            let element = document.dtd().unwrap().element_type(&format!("m{index}")).unwrap();
            for children in &contents {
                let is_accepted = element.after(children.iter().copied()).is_some_and(|it| it.end);
                let is_generated = model.ends(children, &[0].into()).contains(&children.len());
                assert_eq!(is_accepted, is_generated, "{}: {children:?}", model.written());
            }
        }
    }
}
