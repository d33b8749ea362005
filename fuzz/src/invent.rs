//! Well-formed specs over the whole vocabulary, from any bytes.

use crate::dice::Dice;
use crate::schema::SCHEMA;
use crate::values::{TYPED, suiting, value};

/// How deep elements are nested.
const MAX_DEPTH: usize = 7;

/// The names that invented values use, each with what defines it where the dice do not.
const DEFINITIONS: [(&str, &str, &str); 16] = [
    ("source", "o", r#"><choice values="@S @T"/>"#),
    ("source", "w", r#"><choice values="@p @q"/>"#),
    ("source", "n", r#"><cycle values="1 2"/>"#),
    ("section", "S", r#"><part voice="A"><notes>C4 E G!trill</notes></part>"#),
    (
        "section",
        "T",
        r#" length="1 bar"><meter signature="3/4"/><part voice="B"><generate scale="@y"/></part>"#,
    ),
    ("harmony", "y", r#" chords="Dm7 G7 | C / / N.C." loop="true">"#),
    ("harmony", "z", r#" every="1/2" length="2 bars" end="I"><choice values="I IV V7"/>"#),
    ("voice", "B", r#"><notes pitches="C3 [G2 E3] rest F3" durations="1/2"/>"#),
    ("generate", "g", r#" count="3" pitch="@s">"#),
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
        self.open("score", "", &[], &["version"]);
        self.spec += "<voice name=\"A\">\n";
        let music = self.member("group music");
        self.element(music, "", 2);
        self.children("voice", "", 2, Vec::new());
        self.spec += "</voice>\n";
        for name in ["harmony", "section", "form", "choir"] {
            if self.dice.one_in(4) {
                self.element(name, "", 1);
            }
        }
        self.children("score", "", 1, Vec::new());
        for (element, name, rest) in DEFINITIONS {
            let start = format!("<{element} name=\"{name}\"");
            let is_used = match element {
                "voice" => self.spec.contains(&format!("=\"{name}\"")),
                _ => ['"', ' ', '.'].iter().any(|end| self.spec.contains(&format!("@{name}{end}"))),
            };
            if is_used && !self.spec.contains(&start) {
                let definition = format!("{start}{rest}</{element}>\n");
                self.spec += &match element {
                    "generate" => format!("<voice>{definition}</voice>"),
                    _ => definition,
                };
            }
        }
        self.spec += "</score>\n";
    }

    /// The name of the element `key`, or of one of the group `key`.
    fn member(&mut self, key: &'static str) -> &'static str {
        match key.strip_prefix("element ") {
            Some(name) => name,
            // Most of the engine lies behind `<generate>`.
            None if key == "group music" && self.dice.below(2) == 0 => "generate",
            None => {
                let member = self.dice.pick(&SCHEMA[key].children);
                self.member(member)
            }
        }
    }

    /// Writes the element `name`, in a parameter that the values `around` suit.
    fn element(&mut self, name: &'static str, around: &str, depth: usize) {
        let around = suiting(name).unwrap_or(around);
        let kinds = &SCHEMA[&format!("element {name}")].children;
        if name == "notes" && self.dice.one_in(2) {
            self.open(name, around, &[], &["pitches", "durations", "velocities"]);
            for _ in 0..=self.dice.below(6) {
                self.spec += &format!("{} ", self.dice.word(TYPED));
            }
        } else if name == "play" {
            let is_in_form = self.spec.rfind("<form") > self.spec.rfind("</form");
            match is_in_form {
                true => {
                    self.open(name, around, &["section"], &["phrase", "scale", "degrees", "into"])
                }
                false => {
                    self.open(name, around, &["phrase"], &["section", "vary", "without", "marker"])
                }
            };
        } else if matches!(name, "harmony" | "meter") {
            let written = if name == "harmony" { "chords" } else { "signature" };
            if self.dice.one_in(2) {
                self.open(name, around, &[], &[written]);
                self.children(name, around, depth + 1, Vec::new());
            } else {
                self.open(name, around, &[written], &[]);
            }
        } else if !kinds.iter().any(|kind| kind == "element segment") {
            let given = self.open(name, around, &[], &[]);
            self.children(name, around, depth + 1, given);
        } else if name != "contour" && self.dice.one_in(4) {
            self.open(name, around, &["value", "bpm"], &["time", "loop"]);
        } else if kinds.len() == 1 || self.dice.one_in(3) {
            self.open(name, around, &[], &["value", "bpm"]);
            self.segments(around, depth + 1);
        } else {
            self.open(name, around, &[], &["value", "time", "loop"]);
            let family = if self.dice.one_in(6) { "group driver" } else { "group source" };
            let source = self.member(family);
            self.element(source, around, depth + 1);
        }
        self.spec += &format!("</{name}>\n");
    }

    /// Writes a start tag with the attributes that are required or `wanted`, and a few others that
    /// are not `barred`. It returns their names.
    fn open(
        &mut self,
        name: &str,
        around: &str,
        wanted: &[&'static str],
        barred: &[&str],
    ) -> Vec<&'static str> {
        let attributes = &SCHEMA[&format!("element {name}")].attributes;
        let (one_of, all_of) = needs(name);
        let mut given = wanted.to_vec();
        given.extend(all_of.split('|').chain([self.dice.word(one_of)]));
        for _ in 0..if attributes.is_empty() { 0 } else { self.dice.below(4) } {
            let other = self.dice.pick(attributes).name.as_str();
            if !barred.contains(&other) && !one_of.split('|').any(|rival| rival == other) {
                given.push(other);
            }
        }
        if name == "generate" && self.dice.one_in(2) {
            // Rules, snaps and voicings have nothing to act on without these.
            given.extend(["scale", self.dice.word("pitch|degree|voicing")]);
        } else if name == "play" && given.contains(&"into") {
            given.push("scale");
        } else if name == "play" && (given.contains(&"degrees") || given.contains(&"scale")) {
            given.extend(["degrees", "scale"]);
        }
        self.spec += &format!("<{name}");
        for attribute in attributes {
            if attribute.is_required || given.contains(&attribute.name.as_str()) {
                let value = value(&mut self.dice, name, attribute, around);
                self.spec += &format!(" {}=\"{value}\"", attribute.name);
            }
        }
        self.spec += ">";
        given
    }

    /// Writes what `name` holds, but for the parameters that it was `given` as attributes.
    fn children(&mut self, name: &str, around: &str, depth: usize, mut given: Vec<&'static str>) {
        let kinds = &SCHEMA[&format!("element {name}")].children;
        let count = match name {
            _ if kinds.is_empty() || depth > MAX_DEPTH => 0,
            "sum" | "product" => 2,
            "markov" if given.contains(&"learn") => 0,
            "markov" | "grammar" => 3,
            "repeat" | "together" | "phrase" | "choir" | "rules" | "form" | "section" | "part" => {
                1 + self.dice.below(3)
            }
            "group" | "hold" | "walk" | "hertz" | "level" | "harmony" | "meter" => 1,
            _ if kinds.iter().any(|kind| kind == "group driver") => self.dice.below(2),
            _ => self.dice.below(5),
        };
        for _ in 0..count {
            let is_listing = matches!(name, "markov" | "grammar") && !self.dice.one_in(8);
            let kind = match name {
                _ if is_listing => &kinds[kinds.len() - 1],
                "group" | "hold" | "walk" | "hertz" | "harmony" | "meter" => &kinds[1],
                _ if kinds[0] == "group driver" && !self.dice.one_in(4) => &kinds[0],
                // The first kind is the one that makes music.
                "section" | "part" | "choir" | "voice" if !self.dice.one_in(2) => &kinds[0],
                _ => self.dice.pick(kinds),
            };
            let child = self.member(kind);
            let comes_once = name == "generate" || matches!(child, "tempo" | "dynamics");
            if !(comes_once && given.contains(&child)) {
                given.push(child);
                self.element(child, around, depth);
            }
        }
    }

    /// One free segment, then perhaps others that follow it in order.
    fn segments(&mut self, around: &str, depth: usize) {
        self.element("segment", around, depth);
        for index in 0..self.dice.below(3) {
            let goal = self.dice.word(around);
            let curve = self.dice.word("linear|step|spline|exponential");
            self.spec += &format!(r#"<segment to="{}" goal="{goal}" curve="{curve}"/>"#, 8 + index);
        }
    }
}

/// The optional attributes of which the element `name` needs one, and those that it needs all of.
fn needs(name: &str) -> (&'static str, &'static str) {
    match name {
        "generate" => ("count|length|from", ""),
        "scale" => ("edo|steps|ratios|cents|sieve|file", ""),
        "control" => ("name|number", ""),
        "markov" => ("values|learn", ""),
        "choice" => ("", "values"),
        "uniform" | "triangular" | "beta" | "range" | "leap" => ("", "max"),
        "segment" => ("", "origin"),
        _ => ("", ""),
    }
}
