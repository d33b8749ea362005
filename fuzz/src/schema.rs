//! The vocabulary of a spec, read from its schema, so that a new element is fuzzed at once.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use quick_xml::events::{BytesStart, Event};

/// An element, a group of elements or a type of value.
#[derive(Default)]
pub(crate) struct Entry {
    pub(crate) attributes: Vec<Attribute>,
    /// The keys of what it holds, or of its members.
    pub(crate) children: Vec<String>,
    pub(crate) keywords: Vec<String>,
}

pub(crate) struct Attribute {
    pub(crate) name: String,
    pub(crate) kind: String,
    pub(crate) is_required: bool,
    pub(crate) keywords: Vec<String>,
}

/// By keys such as `element voice`, `group music` and `simpleType clef`.
pub(crate) static SCHEMA: LazyLock<BTreeMap<String, Entry>> = LazyLock::new(|| {
    let schema = ordinate_spec::schema();
    let mut reader = quick_xml::Reader::from_str(&schema);
    let mut entries = vec![(String::new(), Entry::default())];
    loop {
        let tag = match reader.read_event().unwrap() {
            Event::Start(tag) | Event::Empty(tag) => tag,
            Event::Eof => return entries.into_iter().collect(),
            _ => continue,
        };
        let kind = String::from_utf8_lossy(tag.local_name().into_inner()).into_owned();
        let (_, entry) = entries.last_mut().unwrap();
        match (kind.as_str(), text(&tag, "name"), text(&tag, "ref")) {
            ("attribute", Some(name), _) => entry.attributes.push(Attribute {
                name,
                kind: text(&tag, "type").unwrap_or_default(),
                is_required: text(&tag, "use").is_some(),
                keywords: Vec::new(),
            }),
            ("enumeration", ..) => match entry.attributes.last_mut() {
                Some(attribute) => attribute.keywords.extend(text(&tag, "value")),
                None => entry.keywords.extend(text(&tag, "value")),
            },
            (_, Some(name), _) => entries.push((format!("{kind} {name}"), Entry::default())),
            (_, _, Some(name)) => entry.children.push(format!("{kind} {name}")),
            _ => {}
        }
    }
});

fn text(tag: &BytesStart<'_>, attribute: &str) -> Option<String> {
    Some(String::from_utf8_lossy(&tag.try_get_attribute(attribute).ok()??.value).into_owned())
}
