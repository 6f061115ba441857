//! Writes a schema as declarations.

use xmlgram::{
    dtd::{AttributeDefault, AttributeType},
    syntax::Occurrence,
};

use super::{
    draft::{Draft, Dtd},
    spelling::{attribute_text, entity_value, optional_space, quoted, space, spaced},
};
use crate::commands::generate::schema::{Attribute, Content, ParticleId, Schema, Term};

impl Draft<'_> {
    pub(super) fn declare_schema(&mut self, schema: &Schema, notations: &[String]) {
        for (notation, entity) in notations.iter().zip(&schema.unparsed_entities) {
            self.declare_notation(notation);
            let declaration = format!("<!ENTITY {entity} SYSTEM 'picture' NDATA {notation}~>");
            let declaration = spaced(&declaration, self.random);
            self.declare(&declaration);
        }
        let mut ids: Vec<_> = (0..schema.types.len()).collect();
        self.random.shuffle(&mut ids);
        for id in ids {
            self.declare_element_type(schema, id);
            let element_type = &schema.types[id];
            for attributes in element_type.attributes.chunks(2 + self.random.below(2)) {
                self.declare_attributes(&element_type.name, attributes);
            }
            self.declare_nothing(&element_type.name);
        }
    }

    fn declare_notation(&mut self, name: &str) {
        let ((public_id, normalized), system_id) =
            (self.public_id(), quoted("urn:viewer", self.random));
        let gap = space(self.random);
        let (written, canonical) = match self.random.below(3) {
            0 => (format!("SYSTEM{gap}{system_id}"), "SYSTEM 'urn:viewer'".to_owned()),
            1 => (format!("PUBLIC{public_id}"), format!("PUBLIC '{normalized}'")),
            _ => (
                format!("PUBLIC{public_id}{gap}{system_id}"),
                format!("PUBLIC '{normalized}' 'urn:viewer'"),
            ),
        };
        self.notations.insert(name.to_owned(), canonical);
        let start = spaced(&format!("<!NOTATION {name} "), self.random);
        let end = optional_space(self.random);
        self.declare_anywhere(&format!("{start}{written}{end}>"));
    }

    fn declare_element_type(&mut self, schema: &Schema, id: ParticleId) {
        let (name, content) = (&schema.types[id].name, schema.types[id].content);
        let spec = match (content, &schema.particles[schema.model(id)].parts[..]) {
            (Content::Empty, _) => "EMPTY".to_owned(),
            (Content::Any, _) => "ANY".to_owned(),
            (Content::Mixed, []) => format!("(~#PCDATA~){}", self.random.one_of(["", "*"])),
            (Content::Mixed, types) => {
                let names = types.iter().map(|&it| ["~|~", &schema.types[it].name].concat());
                format!("(~#PCDATA{}~)*", names.collect::<String>())
            }
            (Content::Children, _) => particle(schema, schema.model(id)),
        };
        if self.shape.dtd == Dtd::External && !self.shape.is_standalone && self.random.one_in(12) {
            let (entity, value) = (self.name(), spaced(&spec, self.random));
            let value = entity_value(&value, self.random);
            // A reference brings a space with it at each end (§4.4.8).
            let gap = optional_space(self.random);
            return self.declare_externally(&format!(
                "<!ENTITY % {entity} {value}><!ELEMENT {name}{gap}%{entity};>"
            ));
        }
        let declaration = spaced(&format!("<!ELEMENT {name} {spec}~>"), self.random);
        match content {
            Content::Children => self.declare(&declaration),
            _ => self.declare_anywhere(&declaration),
        }
    }

    fn declare_attributes(&mut self, element: &str, attributes: &[Attribute]) {
        let mut entities = String::new();
        let mut list = spaced(&format!("<!ATTLIST {element}"), self.random);
        for attribute in attributes {
            let attribute_type = match &attribute.attribute_type {
                AttributeType::Notation(names) => format!("NOTATION (~{}~)", names.join("~|~")),
                AttributeType::Enumeration(tokens) => format!("(~{}~)", tokens.join("~|~")),
                keyword => keyword.to_string(),
            };
            let keyword = match attribute.default {
                AttributeDefault::Required => "#REQUIRED",
                AttributeDefault::Implied => "#IMPLIED",
                AttributeDefault::Fixed(_) => "#FIXED ",
                AttributeDefault::Value(_) => "",
            };
            list +=
                &spaced(&format!(" {} {attribute_type} {keyword}", attribute.name), self.random);
            if let Some(value) = attribute.default.value() {
                list += &self.attribute_value(attribute, value, &mut entities);
            }
        }
        let end = optional_space(self.random);
        self.declare(&format!("{entities}{list}{end}>"));
    }

    /// A literal that gives the attribute this value. If it uses an entity, the declaration of that
    /// is added to `entities`.
    pub(super) fn attribute_value(
        &mut self,
        attribute: &Attribute,
        value: &str,
        entities: &mut String,
    ) -> String {
        let is_cdata = attribute.attribute_type == AttributeType::String;
        let quote = self.random.one_of(['"', '\'']);
        if self.shape.dtd == Dtd::None || !self.random.one_in(8) {
            return format!(
                "{quote}{}{quote}",
                attribute_text(value, is_cdata, quote, self.random)
            );
        }
        // A quote from an entity does not end the literal (§4.4.5).
        let text = attribute_text(value, is_cdata, '<', self.random);
        let literal = entity_value(&text, self.random);
        let (declaration, reference) = self.general_entity(&literal);
        *entities += &declaration;
        format!("{quote}{reference}{quote}")
    }

    /// Perhaps adds markup that declares nothing.
    fn declare_nothing(&mut self, element: &str) {
        match self.misc() {
            (comment, none) if none.is_empty() => self.declare_anywhere(&comment),
            // Some processors trip over these here, which would hide whatever else the case shows.
            (pi, _) if pi.contains(['\'', ']']) && !self.random.one_in(10) => {}
            (pi, canonical) => {
                self.declare_internally(&pi);
                self.dtd_pis += &canonical;
            }
        }
        if self.shape.dtd == Dtd::External && self.random.one_in(4) {
            let again = format!("<!ELEMENT {element} EMPTY>");
            let contents = [
                &again,
                "",
                " any text ",
                "<![INCLUDE[ <!x ]]>",
                "<!-- ' ",
                "]] ]>",
                "&x; <?",
                "<![<![]]>]]>",
            ];
            let contents = self.random.one_of(contents);
            let section = self.section("IGNORE", contents);
            self.declare_externally(&section);
        }
    }
}

/// With `~` where white space may stand.
fn particle(schema: &Schema, id: ParticleId) -> String {
    let it = &schema.particles[id];
    let parts = || it.parts.iter().map(|&part| particle(schema, part)).collect::<Vec<_>>();
    let term = match it.term {
        Term::Element | Term::Name => schema.types[it.parts[0]].name.clone(),
        Term::Seq => format!("(~{}~)", parts().join("~,~")),
        Term::Choice => format!("(~{}~)", parts().join("~|~")),
    };
    term + match it.occurrence {
        Occurrence::Once => "",
        Occurrence::Optional => "?",
        Occurrence::ZeroOrMore => "*",
        Occurrence::OneOrMore => "+",
    }
}
