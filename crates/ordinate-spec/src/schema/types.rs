//! The schema's simple types. They offer the usual words, and refuse only what the reader refuses.

use std::fmt::{self, Write};

use ordinate_score::{Articulation, Clef, Control, Instrument, dynamics};
use ordinate_time::{Curve, Ratio, Value};

use super::Help;
use crate::vocabulary::Kind;
use crate::xml::Escaped;

/// Any run of the characters that the reader takes for space.
const SPACE: &str = r"[\s\p{Z}\p{Cf}]*";
/// The characters of a ratio, or of a sum of ratios, and its first.
const SUM: &str = r"[0-9\p{No}.,/:⁄∕eE+\-−–‐‑\s\p{Z}]*";
const SUM_START: &str = r"[0-9\p{No}.+\-−–‐‑]";

/// The name of the type of `kind`, unless it is written in place.
pub(super) fn name_of(kind: Kind) -> Option<&'static str> {
    Some(match kind {
        Kind::Keyword(_) => return None,
        Kind::Text => "xs:string",
        Kind::Flag => "flag",
        Kind::Switch => "switch",
        Kind::Version | Kind::Seed | Kind::Whole => "whole",
        Kind::Count => "count",
        Kind::Fraction => "fraction",
        Kind::Position | Kind::Length => "time",
        Kind::Step => "step",
        Kind::Number => "number",
        Kind::Pitch => "pitch",
        Kind::Chord => "chord",
        Kind::Velocity => "velocity",
        Kind::List => "list",
        Kind::Meter => "meter",
        Kind::Curve => "curve",
        Kind::Articulation => "articulation",
        Kind::Clef => "clef",
        Kind::Controller => "controller",
        Kind::Instrument => "instrument",
    })
}

/// A union of other types, a pattern, and listed words.
struct Type {
    name: &'static str,
    help: &'static str,
    members: &'static [&'static str],
    pattern: Option<String>,
    words: Vec<&'static str>,
}

impl Type {
    fn new(name: &'static str, help: &'static str, members: &'static [&'static str]) -> Self {
        Self { name, help, members, pattern: None, words: Vec::new() }
    }

    fn or_pattern(self, pattern: &str) -> Self {
        Self { pattern: Some(format!("{SPACE}({pattern}){SPACE}")), ..self }
    }

    fn or_words(self, words: impl IntoIterator<Item = &'static str>) -> Self {
        Self { words: words.into_iter().collect(), ..self }
    }
}

fn types() -> Vec<Type> {
    let ratio =
        Type::new(Ratio::SCHEMA_TYPE, "An exact number: `3/8`, `3:8`, `2` or `0.375`.", &[]);
    let flags = Value::FLAGS;
    let curves = || Curve::ALL.iter().map(|curve| curve.name());
    vec![
        Type { pattern: Some(Ratio::SCHEMA_PATTERN.to_owned()), ..ratio },
        Type { pattern: Some(SPACE.to_owned()), ..Type::new("blank", "No text.", &[]) },
        Type::new("whole", "A whole number.", &[]).or_pattern(&format!("{SUM_START}{SUM}")),
        Type::new("fraction", "A ratio, or a sum such as `1/4+1/12`.", &[Ratio::SCHEMA_TYPE])
            .or_pattern(&format!("{SUM_START}{SUM}")),
        Type::new("time", "Whole notes, `bar 5+1/8` or `8 bars`.", &["fraction"])
            .or_pattern(&format!("{SUM}[Bb][Aa][Rr][Ss]?{SUM}")),
        Type::new("reference", "The name of a definition, after `@`.", &[]).or_pattern("@.+"),
        Type::new("count", "A whole number, `forever` or `@name`.", &["whole", "reference"])
            .or_words(["forever"]),
        Type::new("group", "A chord or a cell.", &[]).or_pattern(r"\[[^\[\]]+\]"),
        Type::new("step", "A time, a cell of times, or `@name`.", &["time", "group", "reference"]),
        Type::new("word", "A name.", &[]).or_pattern(r"[\p{L}0-9][^\[\]]*"),
        Type::new(
            "pitch",
            "`C4`, `60.5`, `E4-14c`, `440Hz`, `rest` or a drum.",
            &["fraction", "word"],
        ),
        Type::new(
            "number",
            "A decimal, a ratio, a pitch, a dynamic or `@name`.",
            &["pitch", "reference"],
        ),
        Type::new("chord", "A number, or several in square brackets.", &["number", "group"]),
        Type::new("velocity", "1 to 127, a dynamic or `@name`.", &["number"])
            .or_words(dynamics::ALL_MARKS.map(|(name, _)| name)),
        Type::new("list", "Items separated by spaces or commas.", &["xs:string"]),
        Type::new("flag", "Yes or no.", &[])
            .or_pattern(&flags.join("|"))
            .or_words(["true", "false"]),
        Type::new("switch", "A flag, `within`, or `@name`.", &["flag", "reference"])
            .or_pattern("within"),
        Type::new("meter", "A time signature.", &[])
            .or_pattern(r"[0-9+()\s\p{Z}]+[/:][0-9\s\p{Z}]+|\p{No}|[Cc]|common|cut"),
        Type::new("curve", "How a value moves from an origin to a goal.", &[])
            .or_pattern(&curves().collect::<Vec<_>>().join("|"))
            .or_words(curves()),
        Type::new("articulation", "How a note is played.", &["word", "reference"])
            .or_words(Articulation::ALL.iter().map(|mark| mark.name()).chain(["none"])),
        Type::new("clef", "A clef.", &["word"]).or_words(Clef::ALL.iter().map(|clef| clef.name())),
        Type::new("controller", "A MIDI controller.", &["word"])
            .or_words(Control::names().map(|(name, _)| name)),
        Type::new("instrument", "An instrument's name, or a program from 1 to 128.", &["word"])
            .or_words(Instrument::all().map(Instrument::name)),
    ]
}

pub(super) fn write(out: &mut impl Write) -> fmt::Result {
    for Type { name, help, members, pattern, words } in types() {
        writeln!(out, "\n  <xs:simpleType name=\"{name}\">\n    {}", Help(help))?;
        let restriction = pattern.map(|pattern| {
            let pattern = Escaped(&pattern);
            format!(r#"<xs:restriction base="xs:string"><xs:pattern value="{pattern}"/></xs:restriction>"#)
        });
        if members.is_empty() && words.is_empty() {
            writeln!(out, "    {}", restriction.unwrap_or_default())?;
        } else {
            match members {
                [] => writeln!(out, "    <xs:union>"),
                _ => writeln!(out, r#"    <xs:union memberTypes="{}">"#, members.join(" ")),
            }?;
            if !words.is_empty() {
                enumeration(out, "      ", words)?;
            }
            if let Some(restriction) = restriction {
                writeln!(out, "      <xs:simpleType>{restriction}</xs:simpleType>")?;
            }
            writeln!(out, "    </xs:union>")?;
        }
        writeln!(out, "  </xs:simpleType>")?;
    }
    Ok(())
}

/// A type with no name whose values are `words`.
pub(super) fn enumeration<'a>(
    out: &mut impl Write,
    indent: &str,
    words: impl IntoIterator<Item = &'a str>,
) -> fmt::Result {
    writeln!(out, r#"{indent}<xs:simpleType><xs:restriction base="xs:token">"#)?;
    for word in words {
        writeln!(out, r#"{indent}  <xs:enumeration value="{}"/>"#, Escaped(word))?;
    }
    writeln!(out, "{indent}</xs:restriction></xs:simpleType>")
}
