//! The serialized form of a report, which is what `check --format json` writes.

use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::{Diagnostic, Edit, Fix, Related, Report, Severity, Verdict};
use crate::text::Location;

/// A place is not nested: its keys stand among those of whatever has it.
const LOCATION_KEYS: usize = 7;

fn add_location<S: SerializeStruct>(object: &mut S, location: &Location) -> Result<(), S::Error> {
    object.serialize_field("file", &location.file().to_string_lossy())?;
    object.serialize_field("line", &location.line())?;
    object.serialize_field("column", &location.column())?;
    object.serialize_field("end_line", &location.end_line())?;
    object.serialize_field("end_column", &location.end_column())?;
    object.serialize_field("start", &location.range().start)?;
    object.serialize_field("end", &location.range().end)
}

impl Serialize for Report {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        let mut object = serializer.serialize_struct("Report", 3)?;
        object.serialize_field("verdict", &self.verdict())?;
        object.serialize_field("diagnostics", self.diagnostics())?;
        object.serialize_field("omitted", &self.omitted())?;
        object.end()
    }
}

impl Serialize for Verdict {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        serializer.collect_str(self)
    }
}

impl Serialize for Severity {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        serializer.collect_str(self)
    }
}

impl Serialize for Diagnostic {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        let mut object = serializer.serialize_struct("Diagnostic", 8 + LOCATION_KEYS)?;
        object.serialize_field("severity", &self.severity())?;
        object.serialize_field("code", self.code().name())?;
        object.serialize_field("message", self.message())?;
        object.serialize_field("help", &self.help())?;
        add_location(&mut object, self.location())?;
        object.serialize_field("section", &self.section())?;
        object.serialize_field("production", &self.production().map(|it| it.name()))?;
        object.serialize_field("related", self.related())?;
        object.serialize_field("fix", &self.fix())?;
        object.end()
    }
}

impl Serialize for Related {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        let mut object = serializer.serialize_struct("Related", 1 + LOCATION_KEYS)?;
        object.serialize_field("message", self.message())?;
        add_location(&mut object, self.location())?;
        object.end()
    }
}

impl Serialize for Fix {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        let mut object = serializer.serialize_struct("Fix", 3)?;
        object.serialize_field("message", self.message())?;
        object.serialize_field("safe", &self.is_safe())?;
        object.serialize_field("edits", self.edits())?;
        object.end()
    }
}

impl Serialize for Edit {
    fn serialize<W: Serializer>(&self, serializer: W) -> Result<W::Ok, W::Error> {
        let mut object = serializer.serialize_struct("Edit", 4)?;
        object.serialize_field("file", &self.location().file().to_string_lossy())?;
        object.serialize_field("start", &self.location().range().start)?;
        object.serialize_field("end", &self.location().range().end)?;
        object.serialize_field("text", self.text())?;
        object.end()
    }
}
