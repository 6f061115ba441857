//! Tells the documents on which processors may rightly differ.

use xmlgram::{
    Report,
    diagnostic::{Diagnostic, Severity},
    spec::{Code, Kind, Rule},
};

/// Whether a processor may give another verdict than this report does, and still conform.
pub(crate) fn is_contested(report: &Report) -> bool {
    let mut fatal = report.diagnostics().iter().filter(|it| it.severity() == Severity::Fatal);
    match fatal.next() {
        // Whatever else is open to choice, the document is refused in the end.
        Some(first) => [first].into_iter().chain(fatal).all(is_open_to_choice),
        None => report.diagnostics().iter().any(is_open_to_choice),
    }
}

fn is_open_to_choice(diagnostic: &Diagnostic) -> bool {
    match diagnostic.code() {
        // Processors that follow the editions before the Fifth refuse any version but 1.0.
        Code::UnknownVersion | Code::UnsupportedEncoding | Code::RelativeNamespaceName => true,
        // The W3C suite does not score an undeclared parameter entity either.
        Code::EntityDeclaredVc => {
            diagnostic.production().is_some_and(|it| it.rule() == Rule::PeReference)
        }
        // §1.2: a processor may report an error, and may recover from it.
        code => code.constraint(diagnostic.edition()).is_some_and(|it| it.kind() == Kind::Error),
    }
}
