//! The children of any node: its typed fields, and the delimiters and white space between them.

use super::{
    subsets::references_before,
    tokens::is_separator,
    unexpanded::{Piece, pieces},
    *,
};
use crate::text::Span;

impl<'t> Node<'t> {
    /// Its children in source order. They cover its text exactly; a leaf has none.
    ///
    /// ```
    /// use xmlgram::syntax::Node;
    ///
    /// let tag = xmlgram::productions::parse(xmlgram::productions::e_tag, "</p >")?;
    /// let texts: Vec<_> = Node::from(tag).children().iter().map(|c| c.node.text()).collect();
    /// assert_eq!(texts, ["</", "p", " ", ">"]);
    /// # Ok::<(), xmlgram::productions::Mismatch>(())
    /// ```
    pub fn children(&self) -> Vec<Child<'t>> {
        let mut children = Children { rest: self.token(), list: Vec::new() };
        if children.add_fields(*self).is_some() {
            children.fill_to(self.span().end());
        }
        children.list
    }
}

struct Children<'t> {
    /// The text that no child covers yet.
    rest: Token<'t>,
    list: Vec<Child<'t>>,
}

impl<'t> Children<'t> {
    /// `None` for a leaf.
    fn add_fields(&mut self, node: Node<'t>) -> Option<&mut Self> {
        Some(match node {
            Node::Document(n) => {
                self.one("prolog", &n.prolog).one("element", n.element()).all("misc", &n.misc)
            }
            Node::ExtParsedEnt(n) => {
                self.all("text_decl", &n.text_decl).all("content", n.content.items())
            }
            Node::ExtSubset(n) => {
                self.all("text_decl", &n.text_decl).all("declarations", n.declarations.items())
            }
            Node::Recovered(n) => self
                .all("xml_decl", &n.xml_decl)
                .all("text_decl", &n.text_decl)
                .all("before_doctype", n.before_doctype.items())
                .all("doctype_decl", &n.doctype_decl)
                .all("content", n.content.items()),
            Node::Prolog(n) => self
                .all("xml_decl", &n.xml_decl)
                .all("misc", &n.misc)
                .all("doctype_decl", &n.doctype_decl)
                .all("misc_after_doctype", &n.misc_after_doctype),
            Node::XmlDecl(n) => self
                .one("version_info", &n.version_info)
                .all("encoding_decl", &n.encoding_decl)
                .all("sd_decl", &n.sd_decl),
            Node::TextDecl(n) => {
                self.all("version_info", &n.version_info).one("encoding_decl", &n.encoding_decl)
            }
            Node::VersionInfo(n) => self.one("version_num", n.version_num),
            Node::EncodingDecl(n) => self.one("enc_name", n.enc_name),
            Node::SdDecl(_) => self,
            Node::DoctypeDecl(n) => self
                .one("name", n.name)
                .all("external_id", &n.external_id)
                .all("int_subset", n.int_subset.iter().flat_map(Subset::items)),
            Node::IncludeSect(n) => self
                .all("keyword_reference", references_before(n.token, n.declarations.token))
                .all("declarations", n.declarations.items()),
            Node::IgnoreSect(n) => self
                .all("keyword_reference", references_before(n.token, n.contents))
                .one("contents", n.contents),
            Node::UnexpandedDecl(n) => pieces(n.token).fold(self, |children, piece| match piece {
                Piece::Reference(reference) => children.one("references", reference),
                Piece::Space(token) => children.push(None, S { token }.into()),
                Piece::Other(token) => children.push(None, token.into()),
            }),
            Node::Error(n) => self.one("tag", n.tag()?),
            Node::ElementDecl(n) => match &n.content_spec {
                ContentSpec::Empty | ContentSpec::Any => self.one("name", n.name),
                ContentSpec::Mixed(spec) => self.one("name", n.name).one("content_spec", spec),
                ContentSpec::Children(spec) => self.one("name", n.name).one("content_spec", spec),
            },
            Node::Mixed(n) => self.all("names", n.names.iter().copied()),
            Node::Cp(Cp { term: Term::Name(name), .. }) => self.one("term", *name),
            Node::Cp(Cp { term: Term::Group(group), .. }) => self.one("term", Node::Group(group)),
            Node::Group(n) => self.all("particles", n.particles()),
            Node::AttlistDecl(n) => self.one("name", n.name).all("att_defs", &n.att_defs),
            Node::AttDef(n) => {
                let att_type = match &n.att_type {
                    AttType::String | AttType::Tokenized(_) => None,
                    AttType::Notation(list) => Some(Node::from(list)),
                    AttType::Enumeration(list) => Some(Node::from(list)),
                };
                self.one("name", n.name)
                    .all("att_type", att_type)
                    .all("default_decl", n.default_decl.value())
            }
            Node::NotationType(n) => self.all("names", n.names.iter().copied()),
            Node::Enumeration(n) => self.all("nmtokens", n.nmtokens.iter().copied()),
            Node::GeDecl(n) => match &n.entity_def {
                EntityDef::Internal(value) => self.one("name", n.name).one("entity_def", *value),
                EntityDef::External(def) => self
                    .one("name", n.name)
                    .one("entity_def", &def.external_id)
                    .all("n_data_decl", &def.n_data_decl),
            },
            Node::PeDecl(n) => match &n.pe_def {
                PeDef::Internal(value) => self.one("name", n.name).one("pe_def", *value),
                PeDef::External(id) => self.one("name", n.name).one("pe_def", id),
            },
            Node::ExternalId(n) => {
                self.all("pubid_literal", n.pubid_literal).one("system_literal", n.system_literal)
            }
            Node::NDataDecl(n) => self.one("name", n.name),
            Node::NotationDecl(n) => match &n.id {
                NotationId::External(id) => self.one("name", n.name).one("id", id),
                NotationId::Public(id) => self.one("name", n.name).one("id", id),
            },
            Node::PublicId(n) => self.one("pubid_literal", n.pubid_literal),
            Node::Element(n) => match (n.tags(), n.faulty_tags()) {
                (ElementTags::Empty(tag), _) => self.one("tags", tag),
                (ElementTags::Pair(start, end), None) => {
                    self.one("tags", start).all("content", n.content()).one("tags", end)
                }
                (_, Some([start, end])) => self
                    .one("tags", Node::Error(start))
                    .all("content", n.content())
                    .all("tags", (end.span().len() > 0).then_some(Node::Error(end))),
            },
            Node::STag(n) => self.one("name", n.name).all("attributes", n.attributes()),
            Node::EmptyElemTag(n) => self.one("name", n.name).all("attributes", n.attributes()),
            Node::ETag(n) => self.one("name", n.name),
            Node::Attribute(n) => self.one("name", n.name).one("value", n.value),
            Node::AttValue(n) => self.quote().all("parts", n.parts()),
            Node::EntityValue(n) => self.quote().all("parts", n.parts()),
            Node::SystemLiteral(n) => self.one("inner", n.inner()),
            Node::PubidLiteral(n) => self.one("inner", n.inner()),
            Node::CdSect(n) => self.one("data", n.data()),
            Node::Comment(n) => self.one("data", n.data()),
            Node::Pi(n) => self.one("target", n.target()).one("data", n.data()),
            Node::EntityRef(n) => self.one("name", n.name()),
            Node::PeReference(n) => self.one("name", n.name()),
            Node::CharData(_) | Node::CharRef(_) | Node::Name(_) | Node::Nmtoken(_) => return None,
            Node::S(_) | Node::Token(_) => return None,
        })
    }

    fn one(&mut self, field: &'static str, node: impl Into<Node<'t>>) -> &mut Self {
        let node = node.into();
        self.fill_to(node.span().start());
        self.push(Some(field), node)
    }

    fn push(&mut self, field: Option<&'static str>, node: Node<'t>) -> &mut Self {
        self.rest = self.rest.shrink(node.span().len(), 0);
        self.list.push(Child { field, node });
        self
    }

    fn all<N: Into<Node<'t>>>(
        &mut self,
        field: &'static str,
        nodes: impl IntoIterator<Item = N>,
    ) -> &mut Self {
        nodes.into_iter().fold(self, |children, node| children.one(field, node))
    }

    fn quote(&mut self) -> &mut Self {
        self.fill_to(self.rest.span().start() + 1);
        self
    }

    /// Adds the terminals and white space that stand before `offset`.
    fn fill_to(&mut self, offset: usize) {
        while self.rest.span().start() < offset {
            let gap = self.rest.at(Span::new(self.rest.span().start(), offset));
            let node = match gap.split_before(|c| !is_separator(c)).0 {
                token if !token.text().is_empty() => Node::S(S { token }),
                _ => Node::Token(gap.split_at(terminal_length(gap.text())).0),
            };
            self.push(None, node);
        }
    }
}

/// The length of the terminal that `text` starts with: a delimiter, a keyword, or both.
fn terminal_length(text: &str) -> usize {
    const DELIMITERS: [&str; 12] =
        ["<![CDATA[", "<![", "<!--", "<!", "<?", "</", "-->", "]]>", "?>", "/>", ")*", "#"];
    let delimiter = DELIMITERS.iter().find(|delimiter| text.starts_with(**delimiter));
    let keyword_end =
        |from: usize| from + text[from..].bytes().take_while(u8::is_ascii_alphabetic).count();
    match delimiter.copied() {
        Some(start @ ("<!" | "<?" | "#")) => keyword_end(start.len()),
        Some(delimiter) => delimiter.len(),
        None => keyword_end(0).max(text.ceil_char_boundary(1)),
    }
}
