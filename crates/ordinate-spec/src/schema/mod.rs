//! The XML Schema, made from the description that the reader follows.

mod types;

use std::fmt::{self, Write};

use crate::vocabulary::{self, Attribute, Child, Element, Kind, Need, Role, VERSION};
use crate::xml::Escaped;

const GROUPS: [Role; 6] =
    [Role::Definition, Role::Music, Role::Parameter, Role::Rule, Role::Driver, Role::Source];

/// The XSD of a spec, with a line of help on each element and attribute for editors to show.
///
/// It describes the lower-case spelling of names and keywords.
pub fn schema() -> String {
    Schema.to_string()
}

struct Schema;

impl fmt::Display for Schema {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(
            out,
            "<!-- The Ordinate score spec, version {VERSION}. `ordinate schema` prints this file. -->"
        )?;
        writeln!(out, r#"<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">"#)?;
        vocabulary::elements().iter().try_for_each(|described| element(out, described))?;
        GROUPS.iter().try_for_each(|&role| group(out, role))?;
        types::write(out)?;
        writeln!(out, "</xs:schema>")
    }
}

fn element(out: &mut impl Write, element: &Element) -> fmt::Result {
    writeln!(out, "\n  <xs:element name=\"{}\">", element.name)?;
    writeln!(out, "    {}", Help(element.help))?;
    if element.holds.is_empty() {
        let base = if element.holds_text() { "xs:string" } else { "blank" };
        // An element of empty content could not hold even the line break before its end tag.
        writeln!(out, r#"    <xs:complexType><xs:simpleContent><xs:extension base="{base}">"#)?;
    } else {
        writeln!(out, "    <xs:complexType>")?;
        writeln!(out, r#"      <xs:choice minOccurs="0" maxOccurs="unbounded">"#)?;
        for child in &element.holds {
            match *child {
                Child::Named(name) => writeln!(out, r#"        <xs:element ref="{name}"/>"#),
                Child::Any(role) => writeln!(out, r#"        <xs:group ref="{}"/>"#, name_of(role)),
            }?;
        }
        writeln!(out, "      </xs:choice>")?;
    }
    element.attributes.iter().try_for_each(|described| attribute(out, described))?;
    writeln!(
        out,
        r#"      <xs:anyAttribute namespace="http://www.w3.org/XML/1998/namespace" processContents="skip"/>"#
    )?;
    let simple = if element.holds.is_empty() { "</xs:extension></xs:simpleContent>" } else { "" };
    writeln!(out, "    {simple}</xs:complexType>\n  </xs:element>")
}

fn attribute(out: &mut impl Write, attribute: &Attribute) -> fmt::Result {
    write!(out, r#"      <xs:attribute name="{}""#, attribute.name)?;
    if let Some(name) = types::name_of(attribute.kind) {
        write!(out, r#" type="{name}""#)?;
    }
    // A default is only told, since a validator would fill it in, and a written one can differ:
    // it overrides `like`, and a written `grid` snaps every onset.
    let help = match attribute.need {
        Need::Default(value) => format!("{} The default is `{value}`.", attribute.help),
        Need::Required | Need::Optional => attribute.help.to_owned(),
    };
    let required = if attribute.need == Need::Required { r#" use="required""# } else { "" };
    writeln!(out, "{required}>\n        {}", Help(&help))?;
    if let Kind::Keyword(words) = attribute.kind {
        types::enumeration(out, "        ", words.iter().copied())?;
    }
    writeln!(out, "      </xs:attribute>")
}

fn group(out: &mut impl Write, role: Role) -> fmt::Result {
    writeln!(out, "\n  <xs:group name=\"{}\">\n    <xs:choice>", name_of(role))?;
    for member in vocabulary::elements().iter().filter(|element| element.role == role) {
        writeln!(out, r#"      <xs:element ref="{}"/>"#, member.name)?;
    }
    writeln!(out, "    </xs:choice>\n  </xs:group>")
}

fn name_of(role: Role) -> String {
    format!("{role:?}").to_lowercase()
}

/// A line of documentation.
struct Help<'a>(&'a str);

impl fmt::Display for Help<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = Escaped(self.0);
        write!(f, "<xs:annotation><xs:documentation>{text}</xs:documentation></xs:annotation>")
    }
}
