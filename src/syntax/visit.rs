//! A visitor, with a method for each type of node.
//!
//! The `walk_*` functions drive it. A method says by its [`Flow`] whether to go into its node, and
//! does not call for that itself, so no depth can overflow the stack.
//!
//! ```
//! use xmlgram::syntax::{Element, EntityRef, visit::{Flow, Visitor, walk_document}};
//!
//! /// The entities that are referenced outside `<draft>` elements.
//! struct References<'t>(Vec<&'t str>);
//!
//! impl<'t> Visitor<'t> for References<'t> {
//!     fn visit_element(&mut self, element: Element<'t>) -> Flow {
//!         if element.name().text() == "draft" { Flow::Skip } else { Flow::Descend }
//!     }
//!
//!     fn visit_entity_ref(&mut self, reference: EntityRef<'t>) -> Flow {
//!         self.0.push(reference.name().text());
//!         Flow::Skip
//!     }
//! }
//!
//! let document = xmlgram::parse("<p title='&quot;'>&amp;<draft>&lt;</draft></p>")?;
//! let mut references = References(Vec::new());
//! walk_document(&mut references, document.syntax());
//! assert_eq!(references.0, ["quot", "amp"]);
//! # Ok::<(), xmlgram::Error>(())
//! ```

use super::*;

/// Where a walk goes after a node has been visited.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flow {
    /// Into its children.
    Descend,
    /// Past its children.
    Skip,
    /// Nowhere: the walk ends, and no node is left.
    Stop,
}

macro_rules! visitor {
    ($($method:ident: $variant:ident($node:ty),)*) => {
        /// What to do at each node. Every method descends unless it is overridden.
        #[allow(unused_variables)]
        pub trait Visitor<'t> {
            /// Visits any node. Unless overridden it calls [`dispatch`].
            fn visit_node(&mut self, node: Node<'t>) -> Flow {
                dispatch(self, node)
            }

            /// Called for each visited node, after its children.
            fn leave_node(&mut self, node: Node<'t>) {}

            $(
                #[doc = concat!("Visits a [`Node::", stringify!($variant), "`].")]
                fn $method(&mut self, node: $node) -> Flow {
                    Flow::Descend
                }
            )*
        }

        /// Calls the visitor's method for the type of `node`.
        pub fn dispatch<'t, V: Visitor<'t> + ?Sized>(visitor: &mut V, node: Node<'t>) -> Flow {
            match node {
                $(Node::$variant(node) => visitor.$method(node),)*
            }
        }
    };
}

visitor! {
    visit_document: Document(&'t Document<'t>),
    visit_ext_parsed_ent: ExtParsedEnt(&'t ExtParsedEnt<'t>),
    visit_ext_subset: ExtSubset(&'t ExtSubset<'t>),
    visit_recovered: Recovered(&'t Recovered<'t>),
    visit_prolog: Prolog(&'t Prolog<'t>),
    visit_xml_decl: XmlDecl(&'t XmlDecl<'t>),
    visit_text_decl: TextDecl(&'t TextDecl<'t>),
    visit_version_info: VersionInfo(&'t VersionInfo<'t>),
    visit_encoding_decl: EncodingDecl(&'t EncodingDecl<'t>),
    visit_sd_decl: SdDecl(&'t SdDecl<'t>),
    visit_doctype_decl: DoctypeDecl(&'t DoctypeDecl<'t>),
    visit_include_sect: IncludeSect(&'t IncludeSect<'t>),
    visit_ignore_sect: IgnoreSect(&'t IgnoreSect<'t>),
    visit_unexpanded_decl: UnexpandedDecl(UnexpandedDecl<'t>),
    visit_element_decl: ElementDecl(&'t ElementDecl<'t>),
    visit_mixed: Mixed(&'t Mixed<'t>),
    visit_cp: Cp(&'t Cp<'t>),
    visit_group: Group(&'t Group<'t>),
    visit_attlist_decl: AttlistDecl(&'t AttlistDecl<'t>),
    visit_att_def: AttDef(&'t AttDef<'t>),
    visit_notation_type: NotationType(&'t NotationType<'t>),
    visit_enumeration: Enumeration(&'t Enumeration<'t>),
    visit_ge_decl: GeDecl(&'t GeDecl<'t>),
    visit_pe_decl: PeDecl(&'t PeDecl<'t>),
    visit_external_id: ExternalId(&'t ExternalId<'t>),
    visit_n_data_decl: NDataDecl(&'t NDataDecl<'t>),
    visit_notation_decl: NotationDecl(&'t NotationDecl<'t>),
    visit_public_id: PublicId(&'t PublicId<'t>),
    visit_element: Element(Element<'t>),
    visit_s_tag: STag(STag<'t>),
    visit_empty_elem_tag: EmptyElemTag(EmptyElemTag<'t>),
    visit_e_tag: ETag(ETag<'t>),
    visit_attribute: Attribute(Attribute<'t>),
    visit_att_value: AttValue(AttValue<'t>),
    visit_entity_value: EntityValue(EntityValue<'t>),
    visit_system_literal: SystemLiteral(SystemLiteral<'t>),
    visit_pubid_literal: PubidLiteral(PubidLiteral<'t>),
    visit_char_data: CharData(CharData<'t>),
    visit_cd_sect: CdSect(CdSect<'t>),
    visit_comment: Comment(Comment<'t>),
    visit_pi: Pi(Pi<'t>),
    visit_char_ref: CharRef(CharRef<'t>),
    visit_entity_ref: EntityRef(EntityRef<'t>),
    visit_pe_reference: PeReference(PeReference<'t>),
    visit_name: Name(Name<'t>),
    visit_nmtoken: Nmtoken(Nmtoken<'t>),
    visit_s: S(S<'t>),
    visit_token: Token(Token<'t>),
    visit_error: Error(ErrorNode<'t>),
}

/// Visits any node and all under it, in source order.
pub fn walk_node<'t, V: Visitor<'t> + ?Sized>(visitor: &mut V, node: Node<'t>) {
    let mut walk = node.walk();
    while let Some(event) = walk.next() {
        match event {
            WalkEvent::Enter(child) => match visitor.visit_node(child.node) {
                Flow::Descend => {}
                Flow::Skip => walk.skip_children(),
                Flow::Stop => return,
            },
            WalkEvent::Leave(node) => visitor.leave_node(node),
        }
    }
}

/// Visits a document and all in it.
pub fn walk_document<'t, V: Visitor<'t> + ?Sized>(visitor: &mut V, document: &'t Document<'t>) {
    walk_node(visitor, document.into());
}

/// Visits a document type declaration and its internal subset.
pub fn walk_doctype_decl<'t, V: Visitor<'t> + ?Sized>(visitor: &mut V, decl: &'t DoctypeDecl<'t>) {
    walk_node(visitor, decl.into());
}

/// Visits a markup declaration and its parts.
pub fn walk_markup_decl<'t, V: Visitor<'t> + ?Sized>(visitor: &mut V, decl: &'t MarkupDecl<'t>) {
    walk_node(visitor, decl.into());
}

/// Visits an element and all in it.
pub fn walk_element<'t, V: Visitor<'t> + ?Sized>(visitor: &mut V, element: Element<'t>) {
    walk_node(visitor, element.into());
}

/// Visits an external subset and all in it.
pub fn walk_ext_subset<'t, V: Visitor<'t> + ?Sized>(visitor: &mut V, subset: &'t ExtSubset<'t>) {
    walk_node(visitor, subset.into());
}

/// Visits an external parsed entity and all in it.
pub fn walk_ext_parsed_ent<'t, V: Visitor<'t> + ?Sized>(
    visitor: &mut V,
    entity: &'t ExtParsedEnt<'t>,
) {
    walk_node(visitor, entity.into());
}
