//! The content models that a document uses, and how far each element's content follows its own.

use std::collections::HashMap;

use serde_json::{Value, json};
use xmlgram::{
    dtd::{Continuation, ElementType},
    infoset::{Element, Node},
    syntax::ContentSpec,
};

use super::{
    boxes::{Boxes, Place},
    tracks,
};

/// A box takes some hundred times the bytes of a short name, so only so many are drawn.
const MOST_BOXES_IN_MODEL: usize = 2_000;
const MOST_BOXES_IN_PAGE: usize = 50_000;

#[derive(Default)]
pub(super) struct Models<'d> {
    /// For each element type met so far, what its card shows.
    pub cards: Vec<Value>,
    known: HashMap<&'d str, Model>,
    boxes_drawn: usize,
    /// What models expect where matching fails, each once.
    pub expectations: Vec<Value>,
    expected: HashMap<Expectation<'d>, usize>,
    /// For each model that has failed, by its index.
    boxes: HashMap<usize, Option<Boxes>>,
}

#[derive(PartialEq, Eq, Hash)]
struct Expectation<'d> {
    elements: Vec<&'d str>,
    text: bool,
    end: bool,
    place: Option<Place>,
}

#[derive(Clone, Copy)]
struct Model {
    index: usize,
    admits: Admits,
    is_drawn: bool,
}

/// What may stand between the child elements.
#[derive(Clone, Copy, PartialEq)]
enum Admits {
    Nothing,
    SpaceAndMarkup,
    Text,
}

pub(super) struct Fit {
    /// An index into [`Models::cards`].
    pub model: usize,
    /// Where matching stops, if it does. `child` counts the children before that, `expected` is an
    /// index into [`Models::expectations`], and `unknown` says that an entity there was not read.
    pub misfit: Option<Value>,
}

impl<'d> Models<'d> {
    /// `None` if the element's type is not declared.
    pub(super) fn fit(&mut self, element: Element<'d>) -> Option<Fit> {
        let element_type = element.element_type()?;
        let Model { index: model, admits, is_drawn } = self.model(element_type)?;

        let children: Vec<_> = element.children().collect();
        let barred = children.iter().position(|child| !admits.allows(child));
        let names = |count: usize| {
            children[..count].iter().filter_map(Node::as_element).map(|it| it.name().as_str())
        };
        let after = |count| element_type.after(names(count));
        let mut fitting = barred.unwrap_or(children.len());
        let next = after(fitting).or_else(|| {
            let counts: Vec<_> = (1..=fitting).collect();
            fitting = counts.partition_point(|&count| after(count).is_some());
            after(fitting)
        })?;
        let misfit = (fitting < children.len() || !next.end).then(|| {
            let unknown = matches!(children.get(fitting), Some(Node::SkippedEntity(_)));
            let boxes = self.boxes.entry(model).or_insert_with(|| match element_type.content_spec() {
                Some(ContentSpec::Children(particle)) if is_drawn => Boxes::of(&particle),
                _ => None,
            });
            let place = boxes.as_ref().and_then(|boxes| boxes.after(names(fitting)));
            json!({ "child": fitting, "expected": self.expectation(next, place), "unknown": unknown })
        });
        Some(Fit { model, misfit })
    }

    fn model(&mut self, element_type: ElementType<'d>) -> Option<Model> {
        if let Some(&model) = self.known.get(element_type.name()) {
            return Some(model);
        }
        let spec = element_type.content_spec()?;
        let admits = match spec {
            ContentSpec::Empty => Admits::Nothing,
            ContentSpec::Children(_) => Admits::SpaceAndMarkup,
            ContentSpec::Any | ContentSpec::Mixed(_) => Admits::Text,
        };
        let declaration = element_type.declaration()?.expanded().replace("\r\n", "\n");
        let boxes = declaration.split([',', '|']).count();
        let has_room = boxes <= MOST_BOXES_IN_MODEL.min(MOST_BOXES_IN_PAGE - self.boxes_drawn);
        let diagram = has_room.then(|| tracks::of_content_model(&spec)).flatten();
        self.boxes_drawn += if diagram.is_some() { boxes } else { 0 };
        let model = Model { index: self.cards.len(), admits, is_drawn: diagram.is_some() };
        self.cards.push(json!({
            "name": element_type.name(),
            "declaration": declaration,
            "diagram": diagram,
        }));
        self.known.insert(element_type.name(), model);
        Some(model)
    }

    fn expectation(&mut self, next: Continuation<'d>, place: Option<Place>) -> usize {
        let Continuation { elements, text, end, .. } = next;
        let entry = self.expected.entry(Expectation { elements, text, end, place });
        *entry.or_insert_with_key(|Expectation { elements, text, end, place }| {
            let place = place.as_ref().map(|it| json!({ "last": it.last, "next": it.next }));
            self.expectations
                .push(json!({ "elements": elements, "text": text, "end": end, "place": place }));
            self.expectations.len() - 1
        })
    }
}

impl Admits {
    fn allows(self, child: &Node<'_>) -> bool {
        match child {
            _ if self == Self::Nothing => false,
            Node::SkippedEntity(_) => false,
            Node::Text(text) => self == Self::Text || text.is_element_content_space(),
            Node::Element(_) | Node::Comment(_) | Node::Pi(_) => true,
        }
    }
}
