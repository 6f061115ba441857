use std::{fs::File, path::Path};

use anyxml::{
    sax::{
        Attributes, EntityResolver, ErrorHandler, ParserOption, SAXHandler, XMLReader,
        error::SAXParseError,
    },
    uri::URIString,
};

use crate::{Accepted, Content, Parsed};

pub const IMPLEMENTS: &str = "5";

#[derive(Default)]
struct Handler {
    content: Content,
    fatal: Option<String>,
    invalid: Option<String>,
}

pub fn parse(path: &Path, namespaces: bool) -> Parsed {
    let mut builder = XMLReader::builder()
        .set_handler(Handler::default())
        .enable_option(ParserOption::ExternalGeneralEntities)
        .enable_option(ParserOption::ExternalParameterEntities)
        .enable_option(ParserOption::Validation);
    if !namespaces {
        builder = builder.disable_option(ParserOption::Namespaces);
    }
    let mut reader = builder.build();
    let uri = URIString::parse_file_path(path).map_err(|error| error.to_string())?;
    let file = File::open(path).map_err(|error| error.to_string())?;
    let ended = reader.parse_reader(file, None, Some(&uri));
    let Handler { content, fatal, invalid } = std::mem::take(&mut reader.handler);
    if let Some(message) = fatal.or(ended.err().map(|error| error.to_string())) {
        return Err(message);
    }
    let verdict = if invalid.is_some() { "invalid" } else { "valid" };
    Ok(Accepted { verdict, message: invalid.unwrap_or_default(), content: Some(content) })
}

impl EntityResolver for Handler {}

impl ErrorHandler for Handler {
    fn error(&mut self, error: SAXParseError) {
        // Namespaces in XML asks only that a violation is reported.
        let is_of_namespaces = matches!(error.domain, anyxml::error::XMLErrorDomain::Namespace);
        let first = if is_of_namespaces { &mut self.fatal } else { &mut self.invalid };
        first.get_or_insert(error.message.into_owned());
    }

    fn fatal_error(&mut self, error: SAXParseError) {
        self.fatal.get_or_insert(error.message.into_owned());
    }
}

impl SAXHandler for Handler {
    fn start_element(&mut self, _: Option<&str>, _: Option<&str>, name: &str, all: &Attributes) {
        self.content
            .start(name, all.iter().map(|it| (it.qname.clone(), it.value.clone())).collect());
    }

    fn end_element(&mut self, _: Option<&str>, _: Option<&str>, name: &str) {
        self.content.end(name);
    }

    fn characters(&mut self, text: &str) {
        self.content.text(text);
    }

    fn ignorable_whitespace(&mut self, text: &str) {
        self.content.text(text);
    }

    fn processing_instruction(&mut self, target: &str, data: Option<&str>) {
        self.content.pi(target, data.unwrap_or_default());
    }
}
