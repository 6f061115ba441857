//! What a peer says that it implements, and whether a case needs more than that.

use std::str::FromStr;

use xmlgram::{Edition, Report, spec::Code, syntax::Node};

use super::{Answer, Question};
use crate::commands::conform::watcher::Watcher;

/// By default a peer implements everything.
#[derive(Clone, Default)]
pub(crate) struct Scope {
    pub written: String,
    /// None stands for all.
    editions: Vec<Edition>,
    lacks_validation: bool,
    lacks: Needs,
}

/// What a processor must do to get a case right.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Needs {
    namespaces: bool,
    /// To read a document as XML alone, although Namespaces in XML forbids it.
    no_namespaces: bool,
    dtd: bool,
    /// To read external entities or parameter entities, which only validation requires (§5.1).
    external: bool,
    /// To tell from its bytes that a file is not in UTF-8.
    encodings: bool,
}

impl Needs {
    /// `report` comes from validating.
    pub(crate) fn of(question: Question<'_>, report: &Report) -> Self {
        let watcher = Watcher::default();
        let reading = question.reading().resolver(watcher.clone());
        let otherwise = reading.clone().namespaces(!question.namespaces).validate(true);
        let depends_on_namespaces = otherwise.check(question.file).verdict() != report.verdict();
        let is_of_encoding = |code| {
            matches!(code, Code::EncodingMismatch | Code::UnsupportedEncoding | Code::IllegalBytes)
        };
        let mut needs = Self {
            namespaces: depends_on_namespaces && question.namespaces,
            no_namespaces: depends_on_namespaces && !question.namespaces,
            dtd: true,
            external: !watcher.located().is_empty(),
            encodings: true,
        };
        if let Ok(whole) = reading.parse_tolerant(question.file) {
            let is_outside = |node| matches!(node, Node::PeReference(_));
            let names_a_subset =
                |node| matches!(node, Node::DoctypeDecl(it) if it.external_id.is_some());
            needs.dtd = whole.text().contains("<!DOCTYPE");
            needs.external |=
                whole.syntax().descendants().any(|node| is_outside(node) || names_a_subset(node));
            needs.encodings = whole.encoding().name() != "UTF-8"
                || report.diagnostics().iter().any(|it| is_of_encoding(it.code()));
        }
        needs
    }

    fn each(self) -> [bool; 5] {
        [self.namespaces, self.no_namespaces, self.dtd, self.external, self.encodings]
    }
}

impl Scope {
    /// The latest of a case's editions that the peer implements.
    pub(crate) fn edition_for(&self, editions: &[Edition]) -> Option<Edition> {
        editions
            .iter()
            .copied()
            .filter(|it| self.editions.is_empty() || self.editions.contains(it))
            .max()
    }

    /// The needs are worked out only if the peer lacks something.
    pub(crate) fn covers(&self, needs: impl FnOnce() -> Needs) -> bool {
        self.lacks == Needs::default()
            || !needs()
                .each()
                .into_iter()
                .zip(self.lacks.each())
                .any(|(needs, lacks)| needs && lacks)
    }

    /// A peer that does not validate speaks of well-formedness alone.
    pub(super) fn meaning(&self, answer: Answer) -> Answer {
        match answer {
            Answer::Valid | Answer::Invalid if self.lacks_validation => Answer::WellFormed,
            Answer::Rejected if self.lacks_validation => Answer::NotWellFormed,
            _ => answer,
        }
    }
}

impl FromStr for Scope {
    type Err = String;

    fn from_str(written: &str) -> Result<Self, String> {
        let mut scope = Self { written: written.to_owned(), ..Self::default() };
        for word in written.split([',', ' ']).filter(|word| !word.is_empty()) {
            match word {
                "all" | "validation" | "namespaces" => {}
                "no-validation" => scope.lacks_validation = true,
                "no-namespaces" => scope.lacks.namespaces = true,
                "only-namespaces" => scope.lacks.no_namespaces = true,
                "no-dtd" => scope.lacks.dtd = true,
                "no-external" => scope.lacks.external = true,
                "only-utf-8" => scope.lacks.encodings = true,
                _ => scope.editions.push(word.parse().map_err(|_| {
                    format!(
                        "`{word}` is not an edition, all, no-validation, no-namespaces, \
                         only-namespaces, no-dtd, no-external or only-utf-8"
                    )
                })?),
            }
        }
        Ok(scope)
    }
}
