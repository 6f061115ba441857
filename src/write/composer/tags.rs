//! Tags, and attributes whose names are written as they are given.

use std::ops::Range;

use foldhash::HashSet;

use super::{Composer, OpenElement, Stage};
use crate::{
    dtd::{TypeId, TypeRecord},
    write::{
        error::{Outcome, WriteError, unwritable},
        escaper::Within,
        indenter::holds_text,
        scopes::declared_prefix,
    },
};

/// So many attributes are searched one by one for a repeated name.
const FEW: usize = 16;

/// The last start-tag. Its ranges are in [`Composer::text`].
#[derive(Default)]
pub(super) struct StartTag {
    /// It lacks its `>`, and can take more attributes.
    pub is_open: bool,
    pub name: Range<usize>,
    pub element_type: Option<TypeId>,
    /// The names of its attributes.
    pub attributes: Vec<Range<usize>>,
    /// The first of those names again, once there are more than a few.
    many: HashSet<Box<str>>,
    /// The prefixes of the names whose namespace was given, which no declaration may change.
    pub fixed: Vec<Range<usize>>,
    /// It has a prefix or a default that cannot be checked before all its declarations are known.
    pub is_in_doubt: bool,
}

impl StartTag {
    pub(super) fn reopened(self) -> Self {
        Self { is_open: true, ..self }
    }
}

impl Composer {
    /// Whether the text must stay where it is, because the last start-tag refers to it.
    #[inline]
    pub(in crate::write) fn is_in_tag(&self) -> bool {
        self.tag.is_open
    }

    /// Gives the length of the name's prefix.
    #[inline]
    pub(super) fn start_as_written(&mut self, name: &str) -> Outcome<usize> {
        let prefix = self.escaper.name(name)?;
        if prefix > 0 && name.starts_with("xmlns:") {
            return unwritable("an element cannot have the prefix `xmlns`");
        }
        if !self.open.is_empty() {
            self.end_start_tag()?;
        } else if self.stage < Stage::Root {
            self.new_line(Stage::Root);
        } else {
            return Err(WriteError::Misplaced("a document has only one root element"));
        }
        if let Some(indenter) = &mut self.indenter {
            indenter.start(&self.text);
        }
        self.open.push(OpenElement { name: self.names.len(), bindings: self.scopes.len() });
        self.names.push_str(name);
        self.text.push('<');
        self.text.push_str(name);

        let tag = &mut self.tag;
        (tag.is_open, tag.is_in_doubt) = (true, prefix > 0);
        tag.name = self.text.len() - name.len()..self.text.len();
        tag.attributes.clear();
        tag.fixed.clear();
        if self.dtd.is_some() {
            self.heed_dtd(name);
        }
        Ok(prefix)
    }

    /// Takes note of what the DTD will add to the element when it is read.
    fn heed_dtd(&mut self, name: &str) {
        let Some(dtd) = &self.dtd else { return };
        self.tag.element_type = dtd.types.index_of(name).map(|index| TypeId(index as u32));
        let Some(element) = self.tag.element_type.map(|id| dtd.type_record(id)) else { return };
        if let Some(indenter) = self.indenter.as_mut().filter(|_| holds_text(element)) {
            indenter.keep();
        }
        for (name, value) in defaults(element).filter(|_| self.escaper.namespaces) {
            self.scopes.note(name, value);
            self.tag.is_in_doubt |= name == "xmlns" || name.contains(':');
        }
    }

    pub(super) fn element_type(&self) -> Option<&TypeRecord> {
        Some(self.dtd.as_ref()?.type_record(self.tag.element_type?))
    }

    /// Gives the length of the name's prefix.
    #[inline]
    pub(super) fn attribute_as_written(&mut self, name: &str, value: &str) -> Outcome<usize> {
        if !self.tag.is_open {
            return Err(NOT_IN_TAG);
        }
        let prefix = self.escaper.name(name)?;
        if let Some(declared) = declared_prefix(name).filter(|_| self.escaper.namespaces) {
            return self.declare(declared, value).map(|()| prefix);
        }
        self.push_attribute(name, value)?;
        self.tag.is_in_doubt |= prefix > 0 && !name.starts_with("xml:");
        if let Some(indenter) = &mut self.indenter
            && (name, value) == ("xml:space", "preserve")
        {
            indenter.keep();
        }
        Ok(prefix)
    }

    #[inline(always)]
    pub(super) fn push_attribute(&mut self, name: &str, value: &str) -> Outcome {
        if self.has_attribute(name) {
            return Err(WriteError::AttributeExists(name.to_owned()));
        }
        if let Some(element) = self.element_type() {
            self.escaper.keeps_spaces(element, name, value)?;
        }
        let (start, text) = (self.text.len(), &mut self.text);
        text.push(' ');
        text.push_str(name);
        text.push_str("=\"");
        let escaped = self.escaper.escaped(value, Within::DoubleQuotes, text);
        escaped.inspect_err(|_| text.truncate(start))?;
        text.push('"');
        self.tag.attributes.push(start + 1..start + 1 + name.len());
        Ok(())
    }

    #[inline(always)]
    pub(super) fn has_attribute(&mut self, name: &str) -> bool {
        let StartTag { attributes, many, .. } = &mut self.tag;
        if attributes.len() <= FEW {
            // The set is left over from another tag, or from attributes that were taken back.
            if attributes.len() == FEW {
                *many = HashSet::default();
            }
            let is_it = |it: &Range<usize>| {
                it.len() == name.len() && self.text.as_bytes()[it.clone()] == *name.as_bytes()
            };
            return attributes.iter().any(is_it);
        }
        many.extend(attributes[many.len()..].iter().map(|it| self.text[it.clone()].into()));
        many.contains(name)
    }

    /// Undoes what `write` has added to the start-tag if that fails.
    pub(super) fn all_attributes_or_none(
        &mut self,
        write: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        let lengths = (self.text.len(), self.tag.attributes.len(), self.scopes.len());
        let fixed = self.tag.fixed.len();
        write(self).inspect_err(|_| {
            self.tag.fixed.truncate(fixed);
            self.text.truncate(lengths.0);
            self.tag.attributes.truncate(lengths.1);
            self.scopes.truncate(lengths.2);
            self.tag.many.clear();
        })
    }

    #[inline(always)]
    pub(in crate::write) fn end_start_tag(&mut self) -> Outcome {
        if self.tag.is_open {
            self.close_tag_with(">")?;
        }
        Ok(())
    }

    #[inline(always)]
    fn close_tag_with(&mut self, delimiter: &str) -> Outcome {
        if self.tag.is_in_doubt {
            self.check_prefixes()?;
        }
        self.tag.is_open = false;
        self.text.push_str(delimiter);
        Ok(())
    }

    #[inline]
    pub(in crate::write) fn end(&mut self) -> Outcome {
        let is_empty = self.tag.is_open;
        if is_empty {
            self.close_tag_with("/>")?;
        }
        let Some(OpenElement { name, bindings }) = self.open.pop() else {
            return Err(WriteError::Misplaced("no element is open, so none can end"));
        };
        if let Some(indenter) = &mut self.indenter {
            indenter.end(&self.text);
        }
        if !is_empty {
            self.text.push_str("</");
            self.text.push_str(&self.names[name..]);
            self.text.push('>');
        }
        self.names.truncate(name);
        if bindings < self.scopes.len() {
            self.scopes.truncate(bindings);
        }
        Ok(())
    }
}

/// The name and the value of each default of an element type.
pub(super) fn defaults(element: &TypeRecord) -> impl Iterator<Item = (&str, &str)> {
    let defaulted = element.defaulted.iter().map(|&index| &element.attributes[index]);
    defaulted.filter_map(|it| Some((it.name(), it.default().value()?)))
}

pub(super) const NOT_IN_TAG: WriteError =
    WriteError::Misplaced("an attribute must come before the content of its element");
