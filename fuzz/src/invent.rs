//! Well-formed specs over the whole vocabulary, from any bytes.

use crate::dice::Dice;
use crate::schema::SCHEMA;
use crate::values::{suiting, value};

/// How deep elements are nested.
const DEEPEST: usize = 7;

/// The names that invented values use, each with what defines it where the dice do not.
const DEFINITIONS: [(&str, &str, &str); 7] = [
    ("contour", "c", r#"><segment to="2" origin="1" goal="90"/>"#),
    ("contour", "l", r#" loop="true" time="local"><segment to="1 bar" origin="0" goal="1"/>"#),
    ("source", "s", r#"><cycle values="60 64 67"/>"#),
    ("source", "u", "><random/>"),
    ("scale", "k", r#" edo="19">"#),
    ("phrase", "q", r#"><play phrase="@p" reverse="true"/>"#),
    ("phrase", "p", r#"><notes pitches="C4 [E4 G4] rest D4" durations="1/4 1/12"/>"#),
];

/// The spec that `bytes` stand for. A small change to them is a small change to it.
pub fn invented_spec(bytes: &[u8]) -> String {
    let mut inventor = Inventor { dice: Dice(bytes), spec: String::new() };
    inventor.score();
    inventor.spec
}

struct Inventor<'a> {
    dice: Dice<'a>,
    spec: String,
}

impl Inventor<'_> {
    fn score(&mut self) {
        self.open("score", "", &[]);
        self.spec += "<voice name=\"A\">\n";
        self.element("group music", "", 2);
        self.children("voice", "", 2);
        self.spec += "</voice>\n";
        self.children("score", "", 1);
        for (element, name, rest) in DEFINITIONS {
            let start = format!("<{element} name=\"{name}\"");
            if self.spec.contains(&format!("@{name}")) && !self.spec.contains(&start) {
                self.spec += &format!("{start}{rest}</{element}>\n");
            }
        }
        self.spec += "</score>\n";
    }

    /// Writes the element `key`, or one of the group `key`, in a parameter that `around` suits.
    fn element(&mut self, key: &str, around: &str, depth: usize) {
        let Some(name) = key.strip_prefix("element ") else {
            // Most of the engine lies behind `<generate>`.
            let member = match key == "group music" && self.dice.below(2) == 0 {
                true => "element generate",
                false => self.dice.pick(&SCHEMA[key].children),
            };
            return self.element(member, around, depth);
        };
        let around = suiting(name).unwrap_or(around);
        let entry = &SCHEMA[key];
        let constant = entry.attributes.iter().find(|it| it.name == "value" || it.name == "bpm");
        let is_constant = constant.is_some() && self.dice.one_in(4);
        let mut wanted: Vec<&str> =
            constant.filter(|_| is_constant).map(|it| it.name.as_str()).into_iter().collect();
        wanted.push(match name {
            "generate" => self.dice.word("count|length"),
            "scale" => self.dice.word("edo|steps|ratios|cents|sieve|file"),
            "control" => self.dice.word("name|number"),
            "voice" => "name",
            "choice" | "markov" => "values",
            "uniform" | "triangular" | "beta" | "range" | "leap" => "max",
            "segment" => "origin",
            _ => "",
        });
        self.open(name, around, &wanted);
        if !is_constant && depth < DEEPEST {
            self.children(name, around, depth + 1);
        }
        self.spec += &format!("</{name}>\n");
    }

    /// Writes a start tag with the attributes that are required or `wanted`, and a few others.
    fn open(&mut self, name: &str, around: &str, wanted: &[&str]) {
        let attributes = &SCHEMA[&format!("element {name}")].attributes;
        let mut wanted = wanted.to_vec();
        for _ in 0..if attributes.is_empty() { 0 } else { self.dice.below(4) } {
            let other = self.dice.pick(attributes).name.as_str();
            wanted.extend(Some(other).filter(|other| !["value", "bpm", "version"].contains(other)));
        }
        self.spec += &format!("<{name}");
        for attribute in attributes {
            if attribute.is_required || wanted.contains(&attribute.name.as_str()) {
                let value = value(&mut self.dice, name, attribute, around);
                self.spec += &format!(" {}=\"{value}\"", attribute.name);
            }
        }
        self.spec += ">";
    }

    fn children(&mut self, name: &str, around: &str, depth: usize) {
        let kinds = &SCHEMA[&format!("element {name}")].children;
        let holds = |kind: &str| kinds.iter().any(|it| it == kind);
        if holds("element segment") {
            return match self.dice.pick(kinds).as_str() {
                "element segment" => self.segments(around, depth),
                _ if self.dice.one_in(4) => self.element("group driver", around, depth),
                _ => self.element("group source", around, depth),
            };
        }
        let count = match name {
            _ if kinds.is_empty() => 0,
            "sum" | "product" => 2,
            "walk" | "group" => 1,
            "markov" | "grammar" => 3,
            "repeat" | "together" | "phrase" | "choir" | "rules" => 1 + self.dice.below(3),
            _ if holds("group driver") => self.dice.below(2),
            _ => self.dice.below(5),
        };
        for _ in 0..count {
            let is_listing = matches!(name, "markov" | "grammar") && !self.dice.one_in(8);
            let kind = if is_listing { &kinds[1] } else { self.dice.pick(kinds) };
            self.element(kind, around, depth);
        }
    }

    /// One free segment, then perhaps others that follow it in order.
    fn segments(&mut self, around: &str, depth: usize) {
        self.element("element segment", around, depth);
        for index in 0..self.dice.below(3) {
            let goal = self.dice.word(around);
            let curve = self.dice.word("linear|step|spline|exponential");
            self.spec += &format!(r#"<segment to="{}" goal="{goal}" curve="{curve}"/>"#, 8 + index);
        }
    }
}
