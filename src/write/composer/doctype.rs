//! The document type declaration, and the references that it allows.
//!
//! Whether these are well-formed depends on every constraint on a DTD. So the processor is asked,
//! with a trial document that has the same prolog.

use foldhash::HashSet;

use super::{Composer, Stage};
use crate::{
    diagnostic::Error,
    dtd::Dtd,
    entities::predefined,
    infoset::Document,
    processor::{Original, Processor, TRIAL},
    productions::{self, Plain},
    syntax::Node,
    write::{
        error::{Outcome, WriteError, unwritable},
        escaper::{Escaper, push_reference},
        scopes::Scopes,
    },
};

/// A document type declaration, for [`Writer::doctype`](crate::write::Writer::doctype).
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Doctype<'d> {
    name: &'d str,
    public_id: Option<&'d str>,
    system_id: Option<&'d str>,
    int_subset: Option<&'d str>,
}

impl<'d> Doctype<'d> {
    /// One that only names the type of the root element.
    pub fn new(name: &'d str) -> Self {
        Self { name, public_id: None, system_id: None, int_subset: None }
    }

    /// Names the external subset by a system identifier.
    pub fn system(self, system_id: &'d str) -> Self {
        Self { public_id: None, system_id: Some(system_id), ..self }
    }

    /// Names the external subset by both kinds of identifier.
    pub fn public(self, public_id: &'d str, system_id: &'d str) -> Self {
        Self { public_id: Some(public_id), system_id: Some(system_id), ..self }
    }

    /// Gives it an internal subset: markup declarations as they are to be written.
    pub fn internal_subset(self, declarations: &'d str) -> Self {
        Self { int_subset: Some(declarations), ..self }
    }

    fn markup(self, escaper: &Escaper) -> Outcome<String> {
        escaper.name(self.name)?;
        let mut markup = format!("<!DOCTYPE {}", self.name);
        if self.system_id.is_some() {
            markup += if self.public_id.is_some() { " PUBLIC" } else { " SYSTEM" };
        }
        for id in self.public_id.into_iter().chain(self.system_id) {
            let Some(quote) = ['"', '\''].into_iter().find(|&quote| !id.contains(quote)) else {
                return unwritable("an identifier cannot hold both kinds of quotes");
            };
            markup.extend([' ', quote]);
            escaper.literal(id, "an identifier", &mut markup)?;
            markup.push(quote);
        }
        markup.extend(self.int_subset.into_iter().flat_map(|subset| [" [", subset, "]"]));
        Ok(markup + ">")
    }
}

pub(super) struct Prolog {
    xml_decl: String,
    /// The trial document, once there is a document type declaration.
    trial: Option<Box<Document<'static>>>,
    /// The entities that are known to be fit for content, each with the namespace declarations that
    /// it was tried under. Most need none.
    allowed: HashSet<(String, String)>,
}

impl Prolog {
    pub(super) fn new(xml_decl: String) -> Self {
        Self { xml_decl, trial: None, allowed: HashSet::default() }
    }

    fn parse(&self, doctype: &str, escaper: &Escaper) -> Outcome<Box<Document<'static>>> {
        let processor = Processor::new().edition(escaper.edition).namespaces(escaper.namespaces);
        let parsed = processor.parse(format!("{}{doctype}<{TRIAL}/>", self.xml_decl));
        parsed.map(Box::new).map_err(WriteError::NotWellFormed)
    }

    pub(super) fn allows_reference(
        &mut self,
        name: &str,
        scopes: &Scopes,
        escaper: &Escaper,
    ) -> Outcome {
        if predefined(name).is_some() {
            return Ok(());
        }
        self.try_reference(name, String::new())
            .or_else(|_| self.try_reference(name, scopes.declarations(escaper)?))
    }

    fn try_reference(&mut self, name: &str, declarations: String) -> Outcome {
        let Some(trial) = &self.trial else {
            return unwritable(format!("the entity `{name}` is not declared: there is no DTD"));
        };
        let key = (name.to_owned(), declarations);
        if !self.allowed.contains(&key) {
            let report = Original::from(&**trial).check_content_in(&key.1, &format!("&{name};"));
            if !report.verdict().is_ok() {
                return Err(WriteError::NotWellFormed(Error::new(report)));
            }
            self.allowed.insert(key);
        }
        Ok(())
    }
}

impl Composer {
    pub(in crate::write) fn doctype(&mut self, doctype: Doctype<'_>) -> Outcome {
        self.doctype_decl(&doctype.markup(&self.escaper)?)
    }

    /// Writes the declaration that a DTD was read from.
    pub(in crate::write) fn doctype_of(&mut self, dtd: &Dtd) -> Outcome {
        let Some(written) = &dtd.doctype else {
            return unwritable("this DTD does not belong to one document type declaration");
        };
        self.doctype_decl(&written.source.view().normalized(written.span))
    }

    fn doctype_decl(&mut self, markup: &str) -> Outcome {
        let Some(prolog) = self.prolog.as_mut().filter(|_| self.stage < Stage::AfterDoctype) else {
            return Err(WriteError::Misplaced(
                "a document has only one document type declaration, before its root element",
            ));
        };
        let trial = prolog.parse(markup, &self.escaper)?;
        let markup = encodable(markup, &self.escaper)?;
        (self.dtd, prolog.trial) = (trial.dtd.clone(), Some(trial));
        self.new_line(Stage::AfterDoctype);
        self.text += &markup;
        Ok(())
    }
}

/// The declaration, with references for the characters in its values that the encoding lacks.
fn encodable(markup: &str, escaper: &Escaper) -> Outcome<String> {
    let input = Plain::new(markup, escaper.edition);
    let Ok(doctype) = input.and_then(|input| input.parse(productions::doctype_decl)) else {
        return unwritable("the internal subset ends the document type declaration");
    };
    let (mut out, mut done) = (String::new(), 0);
    let in_value = |node: &Node<'_>| matches!(node, Node::EntityValue(_) | Node::AttValue(_));
    for value in Node::from(&doctype).descendants().filter(in_value) {
        // Names in references must stay as they are.
        for text in value.children().iter().filter(|it| matches!(it.node, Node::Token(_))) {
            out += &markup[done..text.node.span().start()];
            done = text.node.span().end();
            for c in text.node.text().chars() {
                if escaper.encoder.has(c) { out.push(c) } else { push_reference(c, &mut out) }
            }
        }
    }
    out += &markup[done..];
    escaper.encodable(&out).map(|()| out)
}
