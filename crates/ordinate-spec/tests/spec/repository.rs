//! The schema and the manual keep up with the description of the elements.

use std::fs;

use crate::repository;

#[test]
fn the_stored_schema_is_current() {
    let path = repository("schemas/score.xsd");
    if std::env::var_os("UPDATE_SCHEMA").is_some() {
        fs::write(&path, ordinate_spec::schema()).unwrap();
    }
    let stored = fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(stored == ordinate_spec::schema(), "run the tests with UPDATE_SCHEMA=1");
}

#[test]
fn ratio_text_is_a_named_type() {
    use ordinate_time::Ratio;
    let schema = ordinate_spec::schema();
    let (_, named) =
        schema.split_once(&format!("<xs:simpleType name=\"{}\">", Ratio::SCHEMA_TYPE)).unwrap();
    assert!(named.split("</xs:simpleType>").next().unwrap().contains(Ratio::SCHEMA_PATTERN));
}

/// Each element of the schema, with its attributes.
pub(crate) fn described() -> Vec<(String, Vec<String>)> {
    let name = |text: &str| text.split('"').next().unwrap().to_owned();
    let element =
        |text: &str| (name(text), text.split("<xs:attribute name=\"").skip(1).map(name).collect());
    ordinate_spec::schema().split("<xs:element name=\"").skip(1).map(element).collect()
}

#[test]
fn the_manual_has_every_element_and_attribute() {
    let page = |name| fs::read_to_string(repository(name)).unwrap();
    let manual = page("docs/spec.md") + &page("docs/sources.md");
    assert!(manual.contains("Every source takes `stream="));
    let mut missing = Vec::new();
    for (element, attributes) in described() {
        let forms = [format!("<{element} "), format!("<{element}>"), format!("## {element}\n")];
        let is_about = |section: &&str| forms.iter().any(|form| section.contains(form));
        let mut text = String::new();
        for chapter in manual.split("\n## ") {
            // The opening of a chapter speaks for all of its sections.
            let opening = chapter.split("\n#").next().unwrap();
            text.extend(
                chapter.split("\n#").filter(is_about).flat_map(|section| [opening, section]),
            );
        }
        if text.is_empty() {
            missing.push(format!("<{element}>"));
        }
        let is_absent = |name: &&String| {
            let forms = [format!("`{name}`"), format!("`<{name}>`"), format!("`<{element} {name}")];
            *name != "stream" && !forms.iter().any(|form| text.contains(form))
        };
        missing
            .extend(attributes.iter().filter(is_absent).map(|name| format!("<{element} {name}>")));
    }
    assert!(missing.is_empty(), "{missing:?}");
}
