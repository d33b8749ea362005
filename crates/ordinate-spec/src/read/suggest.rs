//! What to say of a name that does not belong where it stands.

use ordinate_report::{Error, listed, nearest, quoted};

use super::tag::{Tag, belongs_to_xml};
use crate::vocabulary::{self, Attribute, Element, Need, Role};
use crate::xml::{self, Node};

/// Other programs' words, and the elements or attributes that they mean here.
const SYNONYMS: &[(&str, &[&str])] = &[
    ("track", &["voice"]),
    ("staff", &["voice"]),
    ("ensemble", &["choir"]),
    ("progression", &["harmony"]),
    ("changes", &["harmony"]),
    ("import", &["include"]),
    ("csv", &["data"]),
    ("motif", &["phrase"]),
    ("pattern", &["phrase"]),
    ("melody", &["notes"]),
    ("envelope", &["contour"]),
    ("curve", &["contour"]),
    ("point", &["segment"]),
    ("generator", &["generate"]),
    ("loop", &["repeat"]),
    ("parallel", &["together"]),
    ("time", &["meter", "at", "signature"]),
    ("time-signature", &["meter"]),
    ("key-signature", &["key"]),
    ("controller", &["control"]),
    ("cc", &["control", "number"]),
    ("gaussian", &["normal"]),
    ("rhythm", &["duration", "durations"]),
    ("length", &["duration"]),
    ("duration", &["length"]),
    ("start", &["at", "from"]),
    ("onset", &["at"]),
    ("end", &["to"]),
    ("volume", &["velocity", "dynamics"]),
    ("dynamic", &["velocity"]),
    ("dynamics", &["velocity"]),
    ("program", &["instrument"]),
    ("name", &["title", "text"]),
    ("author", &["composer"]),
    ("count", &["times", "repeat"]),
    ("times", &["count", "repeat"]),
    ("low", &["min"]),
    ("high", &["max"]),
    ("sigma", &["deviation"]),
    ("src", &["file"]),
    ("voice", &["with"]),
];

/// The one of `names` that `word` misspells or is another word for.
fn meant(word: &str, names: impl Iterator<Item = &'static str> + Clone) -> Option<&'static str> {
    let synonyms = SYNONYMS.iter().find(|(other, _)| other.eq_ignore_ascii_case(word));
    let synonym = synonyms.and_then(|(_, ours)| names.clone().find(|name| ours.contains(name)));
    synonym.or_else(|| nearest(word, names))
}

fn tags(elements: impl Iterator<Item = &'static Element>, conjunction: &str) -> String {
    listed(elements.map(|element| format!("<{}>", element.name)), conjunction)
}

/// The error for a `node` that `parent` cannot hold, and the element to read it as, if that is plain.
pub(super) fn wrong_child(
    parent: &'static Element,
    node: Node<'_>,
) -> (Error, Option<&'static Element>) {
    let (written, holder) = (xml::tag(node), parent.name);
    let as_attribute = parent.attribute(node.name()).map(|attribute| {
        format!("it is an attribute here: write `<{holder} {}=\"…\">`", attribute.name)
    });
    if let Some(known) = vocabulary::element(node.name()) {
        let error = Error::new(format!("{written} is not allowed in `<{holder}>`"));
        return (error.maybe_help(as_attribute).help(where_it_belongs(known, parent)), None);
    }
    let error = Error::new(format!("unknown element {written}"));
    let children: Vec<_> = parent.children().map(|child| child.name).collect();
    let near = meant(node.name(), children.into_iter()).filter(|_| as_attribute.is_none());
    let near = near.and_then(vocabulary::element);
    let holds_its_children = |holder: &Element| {
        node.children().all(|child| {
            vocabulary::element(child.name()).is_some_and(|child| holder.may_hold(child))
        })
    };
    let is_bare_wrapper = node.attributes().next().is_none() && node.children().next().is_some();
    if is_bare_wrapper && holds_its_children(parent) && !near.is_some_and(holds_its_children) {
        return (error.help(format!("remove it: put its contents directly in `<{holder}>`")), None);
    }
    if let Some(near) = near {
        let fits =
            node.attributes().all(|a| near.attribute(a.name()).is_some() || belongs_to_xml(a));
        return (error.help(format!("did you mean `<{}>`?", near.name)), fits.then_some(near));
    }
    let elsewhere = nearest(node.name(), vocabulary::elements().iter().map(|element| element.name));
    let help = match elsewhere.and_then(vocabulary::element) {
        Some(near) => {
            format!("did you mean `<{}>`? If so, {}", near.name, where_it_belongs(near, parent))
        }
        None => what_it_holds(parent),
    };
    (error.maybe_help(as_attribute).help(help), None)
}

fn where_it_belongs(element: &'static Element, parent: &'static Element) -> String {
    let name = element.name;
    match (element.role, parent.role) {
        _ if parent.holds.is_empty() => {
            format!("`<{}>` must be empty: end it with `/>`", parent.name)
        }
        (Role::Parameter, Role::Structure | Role::Music | Role::Definition) if name == "chord" => {
            "a chord is one note with its pitches in brackets: `<note pitch=\"[C4 E4 G4]\"/>`"
                .to_owned()
        }
        (Role::Driver | Role::Source, _) => {
            format!(
                "it gives the values of a parameter of `<generate>`: `<pitch><{name} …/></pitch>`"
            )
        }
        _ if name == "score" => "a file holds one score, as its outermost element".to_owned(),
        _ => format!("it belongs in {}", tags(element.parents(), "or")),
    }
}

fn what_it_holds(element: &'static Element) -> String {
    let name = element.name;
    if element.holds.is_empty() {
        format!("`<{name}>` must be empty: end it with `/>`")
    } else if element.children().any(|child| child.role == Role::Source) {
        format!(
            "`<{name}>` holds a source, such as `<choice>`; `ordinate list sources` shows them all"
        )
    } else {
        format!("`<{name}>` holds {}", tags(element.children(), "and"))
    }
}

/// The error for an `attribute` that `element` lacks, and the name to read it under, if any.
pub(super) fn wrong_attribute(
    element: &'static Element,
    node: Node<'_>,
    attribute: xml::Attribute<'_>,
) -> (Error, Option<&'static str>) {
    let (name, holder) = (attribute.name(), element.name);
    if name.eq_ignore_ascii_case("xmlns") {
        return (Error::new("a spec has no namespace").help("remove the `xmlns` attribute"), None);
    }
    let error = Error::new(format!("`<{holder}>` has no attribute {}", quoted(name)));
    let names = element.attributes.iter().map(|known| known.name);
    let child = vocabulary::element(name).filter(|child| element.may_hold(child));
    if let Some(child) = child.filter(|child| child.role != Role::Driver) {
        let first = child.attributes.first().map_or("", |first| first.name);
        let fix = quoted(format_args!("<{} {first}=\"{}\"/>", child.name, attribute.value()));
        return (error.help(format!("it is an element: write {fix} inside `<{holder}>`")), None);
    }
    let near = meant(name, names.clone().filter(|known| !node.has(known)));
    let help = match near {
        Some(near) => format!("did you mean `{near}`?"),
        None if element.attributes.is_empty() => "it takes no attributes".to_owned(),
        None => format!("it takes {}", names.collect::<Vec<_>>().join(", ")),
    };
    (error.help(help), near)
}

/// The error for `text` between the tags of `element`.
pub(super) fn stray_text(element: &Element, node: Node<'_>, text: &str) -> Error {
    let name = element.name;
    let is_wanted = |wanted: &&Attribute| {
        (wanted.need == Need::Required
            || ["value", "bpm", "signature", "phrase"].contains(&wanted.name)
            || (name, wanted.name) == ("harmony", "chords"))
            && !node.has(wanted.name)
    };
    let help = match element.attributes.iter().find(is_wanted) {
        Some(wanted) if node.children().next().is_none() => {
            format!("write {}", quoted(format_args!("<{name} {}=\"{text}\"/>", wanted.name)))
        }
        _ if text.ends_with('>') => "a tag is missing its `<`, or has one `>` too many".to_owned(),
        _ => "remove it, or make it a comment: `<!-- … -->`".to_owned(),
    };
    Error::new(format!("`<{name}>` cannot hold the text {}", quoted(text))).help(help)
}

/// The fix for an attribute that is missing.
pub(super) fn add_attribute(attribute: &Attribute) -> String {
    let (first, rest) = attribute.help.split_at_checked(1).unwrap_or_default();
    format!(
        "add `{}=\"…\"`: {}{}",
        attribute.name,
        first.to_lowercase(),
        rest.trim_end_matches('.')
    )
}

/// The error for a `root` that should be a source.
pub(super) fn no_source(root: Node<'_>) -> Error {
    let names: Vec<_> = vocabulary::sources().map(|source| source.name()).collect();
    Error::new(format!("{} is not a source", xml::tag(root)))
        .maybe_help(
            meant(root.name(), names.into_iter()).map(|near| format!("did you mean `<{near}>`?")),
        )
        .help("`ordinate list sources` shows them all")
}

/// The error for a child of `tag`, which already has a source, or the attribute `constant`.
pub(super) fn second_source(tag: &Tag<'_>, constant: Option<&str>) -> Error {
    let name = tag.element.name;
    match constant {
        Some(constant) => Error::new(format!("`<{name}>` already has its `{constant}`"))
            .help(format!("remove `{constant}`, or what the element holds")),
        None => Error::new(format!("`<{name}>` holds one source, or segments, and this is one more"))
            .help("a driver goes inside its transform: `<uniform …><brownian/></uniform>`; `<sum>` adds sources"),
    }
}

/// The error for a `tag` with no source, no segments and no attribute `constant`.
pub(super) fn nothing_held(tag: &Tag<'_>, constant: Option<&str>) -> Error {
    let attribute = constant.map(|name| format!("add `{name}=\"…\"`, or ")).unwrap_or_default();
    let holds_source = tag.element.children().any(|child| child.role == Role::Source);
    let source = holds_source.then_some("a source such as `<choice values=\"…\"/>`");
    let holds_segments = tag.element.children().any(|child| child.name == "segment");
    let segment = holds_segments.then_some("`<segment to=\"…\" origin=\"…\"/>`");
    let held = source.into_iter().chain(segment).collect::<Vec<_>>().join(" or ");
    Error::new(format!("`<{}>` has no value", tag.element.name))
        .help(format!("{attribute}put {held} inside it"))
}
