//! The declaration of the name under the pointer, and the comment before it.

use lsp_types::{Hover, HoverContents, HoverParams, MarkupContent, MarkupKind};
use xmlgram::dtd::{AttributeDefault, AttributeDefinition, Mention, Symbol};

use super::{
    View,
    places::offsets,
    wording::{self, one_line, shortened},
};
use crate::commands::lsp::error::Answer;

/// How many characters of a declaration are shown.
const LONGEST: usize = 1_500;

struct Description {
    language: &'static str,
    code: Vec<String>,
    comment: Option<String>,
}

pub(crate) fn hover(view: &View<'_>, params: HoverParams) -> Answer<Option<Hover>> {
    let offset = view.text.offset(params.text_document_position_params.position);
    let Some(mention) = view.mention_at(offset)? else { return Ok(None) };
    Ok(describe(view, mention).map(|description| {
        let (kind, value) = match view.client.has_markdown {
            true => (MarkupKind::Markdown, description.markdown()),
            false => (MarkupKind::PlainText, description.plain()),
        };
        let range = Some(view.text.range(offsets(&mention.location())));
        Hover { contents: HoverContents::Markup(MarkupContent { kind, value }), range }
    }))
}

fn describe(view: &View<'_>, mention: Mention<'_>) -> Option<Description> {
    let symbol = mention.symbol();
    if let Symbol::Id(_) = symbol {
        let mentions = view.root.parsed().ok()?.mentions_of(symbol);
        let given = mentions.iter().find(|it| it.is_declaration())?.location();
        let line = given.excerpt()?.text.trim().to_owned();
        return Some(Description { language: "xml", code: vec![line], comment: None });
    }
    let declaration = symbol.declaration(view.dtd()?)?;
    let code = match symbol {
        // The whole list may be long, and may have the attribute only through an entity.
        Symbol::Attribute { element, name } => {
            let definition = definition(view.dtd()?.element_type(element)?.attribute(name)?);
            vec![shortened(&format!("<!ATTLIST {element} {name} {definition}>"), LONGEST)]
        }
        _ => {
            let mut code = vec![shortened(declaration.written(), LONGEST)];
            let has_references = declaration.written() != declaration.expanded();
            code.extend(has_references.then(|| one_line(declaration.expanded(), LONGEST)));
            code
        }
    };
    Some(Description {
        language: "dtd",
        code,
        comment: declaration.comment().and_then(wording::comment),
    })
}

/// An attribute's type and default, as a declaration would write them.
pub(super) fn definition(attribute: &AttributeDefinition) -> String {
    let default = match attribute.default() {
        AttributeDefault::Required => "#REQUIRED".to_owned(),
        AttributeDefault::Implied => "#IMPLIED".to_owned(),
        AttributeDefault::Fixed(value) => format!("#FIXED \"{value}\""),
        AttributeDefault::Value(value) => format!("\"{value}\""),
    };
    format!("{} {default}", attribute.attribute_type())
}

impl Description {
    fn plain(self) -> String {
        self.code.into_iter().chain(self.comment).collect::<Vec<_>>().join("\n\n")
    }

    /// Nothing that the file has is taken as markup, so it cannot make the editor load an image.
    fn markdown(self) -> String {
        let block = |language, text: &String| {
            let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
            let fence = "`".repeat(longest_run.max(2) + 1);
            format!("{fence}{language}\n{text}\n{fence}")
        };
        let code = self.code.iter().map(|it| block(self.language, it));
        code.chain(self.comment.iter().map(|it| block("text", it))).collect::<Vec<_>>().join("\n\n")
    }
}
