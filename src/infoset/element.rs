//! Elements, as the application sees them.

use std::borrow::Cow;

use super::{
    Attribute, Name, NameQuery, Node,
    item::Item,
    items::Items,
    order::{ChildElements, Children},
};
use crate::{
    dtd::ElementType,
    syntax::{self, storage::attributes_of},
};

/// An element.
///
/// ```
/// let document = xmlgram::parse("<ul><li id='a'>one</li><li>t<b>w</b>o</li></ul>")?;
/// let items: Vec<_> = document.root().child_elements().collect();
/// assert_eq!(items[0].attribute("id"), Some("a"));
/// assert_eq!(items[1].text(), "two");
/// assert_eq!(items[1].location().column(), 24);
/// # Ok::<(), xmlgram::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Element<'d>(pub(super) Item<'d>);

/// What `xml:space` asks of applications (§2.10).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum XmlSpace {
    /// They may treat white space as they usually do.
    Default,
    /// They should keep all of it.
    Preserve,
}

impl<'d> Element<'d> {
    pub(super) fn written_name(&self) -> &'d str {
        self.name().as_str()
    }

    /// Its name.
    #[inline(always)]
    pub fn name(&self) -> Name<'d> {
        let (document, layer, index) = (self.0.document, self.0.layer(), self.0.index());
        let written = layer.records[index].s_tag(layer.text).name;
        let namespace = document.overlay.element_namespace(layer.base + index);
        Name::new(written.text(), !written.simple && document.has_namespaces, namespace)
    }

    /// Its attributes as written, namespace declarations among them, and then its defaults.
    #[inline(always)]
    pub fn attributes(&self) -> impl ExactSizeIterator<Item = Attribute<'d>> + use<'d> {
        let (element, layer, overlay) = (*self, self.0.layer(), &self.0.document.overlay);
        let specified = attributes_of(layer.records, self.0.index());
        let first_default = overlay.first_defaults.get(layer.base + self.0.index()) as usize;
        let defaults = overlay
            .defaults
            .get(first_default.wrapping_sub(1))
            .map_or(0, |first| first.count as usize);
        (0..specified.len() + defaults).map(
            #[inline(always)]
            move |rank| match specified.get(rank) {
                Some(record) => Attribute::specified(element, layer, rank, record),
                None => Attribute::defaulted(
                    element,
                    rank,
                    &overlay.defaults[first_default - 1 + rank - specified.len()],
                ),
            },
        )
    }

    /// One attribute, by its name as written or by a `(namespace, local part)` pair.
    pub fn attribute_node<'q>(&self, name: impl Into<NameQuery<'q>>) -> Option<Attribute<'d>> {
        let (name, matching) = (name.into(), self.0.document.settings.matching);
        self.attributes().find(|attribute| attribute.name().matches(name, matching))
    }

    /// The value of that attribute.
    pub fn attribute<'q>(&self, name: impl Into<NameQuery<'q>>) -> Option<&'d str> {
        self.attribute_node(name).map(|attribute| attribute.value())
    }

    /// Its first child.
    #[inline]
    pub fn first_child(&self) -> Option<Node<'d>> {
        (self.0.partner() != self.0).then(|| self.0.node_after())?
    }

    /// Its last child.
    pub fn last_child(&self) -> Option<Node<'d>> {
        Some(self.0.partner()).filter(|end_tag| *end_tag != self.0)?.node_before()
    }

    /// Its children.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = Node<'d>> + use<'d> {
        Children::of(*self)
    }

    /// Those of its children that are elements.
    pub fn child_elements(&self) -> impl DoubleEndedIterator<Item = Self> + use<'d> {
        ChildElements::of(*self)
    }

    /// Its first child element of this name.
    pub fn child<'q>(&self, name: impl Into<NameQuery<'q>>) -> Option<Self> {
        self.children_named(name).next()
    }

    /// Its child elements of this name.
    pub fn children_named<'q, Q: Into<NameQuery<'q>>>(
        &self,
        name: Q,
    ) -> impl DoubleEndedIterator<Item = Self> + use<'d, 'q, Q> {
        let (name, matching) = (name.into(), self.0.document.settings.matching);
        self.child_elements().filter(move |child| child.name().matches(name, matching))
    }

    /// Everything inside it, in document order.
    #[inline]
    pub fn descendants(&self) -> impl DoubleEndedIterator<Item = Node<'d>> + use<'d> {
        let back = self.0.partner();
        if back == self.0 { Items::new(back, back) } else { Items::after(self.0, back) }.nodes()
    }

    /// The element itself and every element inside it, in document order.
    pub fn elements(&self) -> impl Iterator<Item = Self> + use<'d> {
        std::iter::once(*self).chain(self.descendants().filter_map(|node| node.as_element()))
    }

    /// All the text inside it, that of its descendants included.
    pub fn text(&self) -> Cow<'d, str> {
        let mut runs = self.descendants().filter_map(|node| match node {
            Node::Text(text) => Some(text.as_str()),
            _ => None,
        });
        let first = Cow::Borrowed(runs.next().unwrap_or_default());
        runs.fold(first, |text, run| text + run)
    }

    /// The values of an attribute on itself and its ancestors, innermost first.
    fn inherited(&self, name: &str) -> impl Iterator<Item = &'d str> {
        std::iter::once(*self)
            .chain(self.ancestors())
            .filter_map(move |element| element.attribute(name))
    }

    /// The `xml:lang` in force (§2.12). An empty value cancels that of an ancestor.
    pub fn xml_lang(&self) -> Option<&'d str> {
        self.inherited("xml:lang").next().filter(|language| !language.is_empty())
    }

    /// The `xml:space` in force (§2.10), if any element has signalled one.
    pub fn xml_space(&self) -> Option<XmlSpace> {
        self.inherited("xml:space").find_map(|value| match value {
            "default" => Some(XmlSpace::Default),
            "preserve" => Some(XmlSpace::Preserve),
            _ => None,
        })
    }

    /// The namespace that a prefix has here, or with `None` the default namespace.
    pub fn lookup_namespace(&self, prefix: Option<&str>) -> Option<&'d str> {
        let declaration = match prefix {
            Some("xml") => return Some(crate::constraints::XML),
            Some(prefix) => &format!("xmlns:{prefix}"),
            None => "xmlns",
        };
        let around_root = || {
            let mut declarations = self.0.document.inherited_namespaces().iter();
            Some(&*declarations.rfind(|it| *it.prefix == *prefix.unwrap_or_default())?.name)
        };
        self.inherited(declaration).next().or_else(around_root).filter(|name| !name.is_empty())
    }

    /// What the DTD says about its type.
    pub fn element_type(&self) -> Option<ElementType<'d>> {
        self.0.document.dtd()?.element_type(self.name().as_str())
    }

    /// Its node in the syntax tree of the entity that it is written in. The spans are offsets in
    /// that entity's text, which is the document's only if it has no [`entities`](Self::entities).
    pub fn syntax(&self) -> syntax::Element<'d> {
        syntax::Element::new(self.0.layer().text, self.0.layer().records, self.0.index())
    }
}
