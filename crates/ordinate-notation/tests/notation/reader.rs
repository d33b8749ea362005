//! Reads MusicXML back, and panics at anything that does not add up.

use std::collections::{BTreeMap, BTreeSet};

use ordinate_notation::Options;
use ordinate_score::Score;
use ordinate_time::{Ratio, r};
use roxmltree::{Document, Node, ParsingOptions};

const TYPES: [&str; 9] =
    ["breve", "whole", "half", "quarter", "eighth", "16th", "32nd", "64th", "128th"];

/// An onset, a length, and a pitch in quarter-tones.
pub(crate) type Sound = (Ratio, Ratio, i64);

pub(crate) struct Reading {
    pub(crate) xml: String,
    pub(crate) warnings: Vec<String>,
    pub(crate) parts: Vec<PartReading>,
}

#[derive(Default)]
pub(crate) struct PartReading {
    /// With ties joined, in order.
    pub(crate) sounds: Vec<Sound>,
    /// Each symbol by its denominator, as in `3:2[ 4 8r ] 2.~ |`; `&` starts another voice.
    pub(crate) rhythm: String,
    /// Each notehead, as in `G#4`, with `!` if it shows its accidental.
    pub(crate) heads: Vec<String>,
    /// How many notes each beam joins.
    pub(crate) beams: Vec<usize>,
    /// The time and the gist of each direction.
    pub(crate) directions: Vec<(Ratio, String)>,
    /// Each tempo that is played, in quarters a minute.
    pub(crate) tempos: Vec<(Ratio, f64)>,
    pub(crate) ratios: BTreeSet<(i64, i64)>,
    pub(crate) bars: Vec<Ratio>,
    divisions: i64,
    meter: Ratio,
    transposition: i64,
    ties: BTreeMap<(String, i64, Ratio), usize>,
    /// The end and the scale of each open bracket.
    brackets: Vec<(Ratio, Ratio)>,
    open_beams: BTreeSet<String>,
    open_lines: BTreeSet<(String, String)>,
}

/// The options that keep every length.
pub(crate) fn literal(max_tuplet: u32) -> Options<'static> {
    Options { max_tuplet, exact_lengths: true, ..Options::default() }
}

pub(crate) fn write(
    score: &Score,
    options: &Options,
) -> ordinate_report::Result<(String, Vec<String>)> {
    let mut bytes = Vec::new();
    let warnings = ordinate_notation::musicxml::write_with(score, options, &mut bytes)?;
    Ok((String::from_utf8(bytes).unwrap(), warnings.iter().map(ToString::to_string).collect()))
}

/// Writes `score` as a user gets it, and reads it. Its onsets and pitches must be exact.
pub(crate) fn usual(score: &Score) -> Reading {
    let reading = read_with(score, &Options::default());
    assert_eq!(reading.warnings, [""; 0]);
    let struck = |sounds: &[Sound]| {
        let mut struck: Vec<_> = sounds.iter().map(|&(onset, _, pitch)| (onset, pitch)).collect();
        struck.sort();
        struck
    };
    for (index, part) in reading.parts.iter().enumerate() {
        assert_eq!(struck(&part.sounds), struck(&sounds(score, index)));
    }
    reading
}

/// Writes `score` with every length kept, and reads it. It must come out exact and with no warning.
pub(crate) fn exact(score: &Score) -> Reading {
    let reading = read(score, 15);
    assert_eq!(reading.warnings, [""; 0]);
    for (index, part) in reading.parts.iter().enumerate().take(score.parts().len()) {
        assert_eq!(part.sounds, sounds(score, index));
    }
    reading
}

/// What the part at `index` should sound.
pub(crate) fn sounds(score: &Score, index: usize) -> Vec<Sound> {
    let notes = score.parts()[index].notes().iter();
    let sound = |n: &ordinate_score::Note| {
        (n.onset(), n.duration(), (2.0 * n.pitch().semitones()).round() as i64)
    };
    let mut sounds: Vec<Sound> = notes.map(sound).collect();
    sounds.sort();
    sounds
}

pub(crate) fn read(score: &Score, max_tuplet: u32) -> Reading {
    read_with(score, &literal(max_tuplet))
}

pub(crate) fn read_with(score: &Score, options: &Options) -> Reading {
    let (xml, warnings) = write(score, options).unwrap();
    let document = parse(&xml);
    let parts: Vec<_> = all(document.root(), "part").map(PartReading::new).collect();
    assert!(parts.iter().all(|part| part.bars == parts[0].bars));
    Reading { xml, warnings, parts }
}

impl Reading {
    /// Each direction of the first part after its time, but for those that most scores open with.
    pub(crate) fn directions(&self) -> Vec<String> {
        let all = self.parts[0].directions.iter().map(|(time, text)| format!("{time} {text}"));
        all.filter(|text| text != "0 quarter 120" && text != "0 mf").collect()
    }

    /// The gist of every element called `name`.
    pub(crate) fn texts(&self, name: &str) -> Vec<String> {
        all(parse(&self.xml).root(), name).map(gist).collect()
    }
}

fn parse(xml: &str) -> Document<'_> {
    Document::parse_with_options(xml, ParsingOptions { allow_dtd: true, ..Default::default() })
        .unwrap()
}

fn all<'a, 'i>(node: Node<'a, 'i>, name: &str) -> impl Iterator<Item = Node<'a, 'i>> {
    node.descendants().filter(move |node| node.has_tag_name(name))
}

fn text<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    all(node, name).next().map(|node| node.text().unwrap_or(""))
}

fn number(node: Node, name: &str) -> Option<i64> {
    text(node, name).map(|text| text.parse().unwrap())
}

fn kinds<'a>(node: Node<'a, '_>, name: &str) -> Vec<&'a str> {
    all(node, name).filter_map(|node| node.attribute("type")).collect()
}

/// The text of each innermost element of `node`, or else its name and type.
fn gist(node: Node) -> String {
    let leaves = node.descendants().filter(|n| n.is_element() && n.first_element_child().is_none());
    let word = |leaf: Node| match (leaf.text(), leaf.attribute("type")) {
        (Some(text), _) => text.to_owned(),
        (None, Some(kind)) => format!("{} {kind}", leaf.tag_name().name()),
        (None, None) => leaf.tag_name().name().to_owned(),
    };
    leaves.map(word).collect::<Vec<_>>().join(" ")
}

fn value(name: &str) -> Ratio {
    r(2, 1 << TYPES.iter().position(|&known| known == name).unwrap())
}

impl PartReading {
    fn new(part: Node) -> Self {
        let (mut this, mut start) = (Self::default(), Ratio::ZERO);
        for measure in all(part, "measure") {
            let length = this.read_bar(measure, start);
            let short = measure.attribute("implicit") == Some("yes") && length < this.meter;
            assert!(length == this.meter || short, "{length} in {}: {}", this.meter, this.rhythm);
            this.bars.push(length);
            this.rhythm += "| ";
            start += length;
        }
        assert!(this.ties.is_empty() && this.open_lines.is_empty(), "{:?}", this.open_lines);
        this.rhythm = this.rhythm.trim_end_matches([' ', '|']).into();
        this.sounds.sort();
        this
    }

    fn read_bar(&mut self, measure: Node, start: Ratio) -> Ratio {
        let (mut time, mut onset, mut ends) = (start, start, BTreeSet::new());
        // How far it has stepped into a note, to place a direction.
        let mut ahead = Ratio::ZERO;
        for node in measure.children().filter(Node::is_element) {
            let length = |name| r(number(node, name).unwrap_or(0), 4 * self.divisions.max(1));
            match node.tag_name().name() {
                "attributes" => self.read_attributes(node),
                "direction" => {
                    let gist = gist(all(node, "direction-type").next().unwrap());
                    if !gist.trim().is_empty() {
                        self.directions.push((time + ahead, gist));
                    }
                    let tempo = all(node, "sound").find_map(|sound| sound.attribute("tempo"));
                    self.tempos.extend(tempo.map(|tempo| (time + ahead, tempo.parse().unwrap())));
                }
                "harmony" => self.directions.push((time + ahead, gist(node))),
                "forward" => ahead += length("duration"),
                "backup" if !ahead.is_zero() => ahead -= length("duration"),
                "backup" => {
                    ends.insert(time);
                    time -= length("duration");
                    assert!(
                        time == start && self.brackets.is_empty() && self.open_beams.is_empty()
                    );
                    self.rhythm += "& ";
                }
                "note" => {
                    assert!(ahead.is_zero());
                    let length = length("duration");
                    if text(node, "chord").is_none() && !length.is_zero() {
                        (onset, time) = (time, time + length);
                        self.read_symbol(node, onset, length);
                    }
                    self.read_head(node, onset, length);
                }
                _ => {}
            }
        }
        ends.insert(time);
        assert!(ends.len() == 1 && self.brackets.is_empty() && self.open_beams.is_empty());
        time - start
    }

    fn read_attributes(&mut self, node: Node) {
        self.divisions = number(node, "divisions").unwrap_or(self.divisions);
        if let Some(beats) = text(node, "beats") {
            let count = beats.split('+').map(|group| group.parse::<i64>().unwrap()).sum();
            self.meter = r(count, number(node, "beat-type").unwrap());
        }
        if let Some(chromatic) = number(node, "chromatic") {
            self.transposition = chromatic + 12 * number(node, "octave-change").unwrap_or(0);
        }
    }

    fn read_symbol(&mut self, note: Node, onset: Ratio, length: Ratio) {
        let Some(name) = text(note, "type") else {
            assert_eq!(length, self.meter);
            return self.rhythm += "R ";
        };
        let terms = number(note, "actual-notes").zip(number(note, "normal-notes"));
        let scale = terms.map_or(Ratio::ONE, |(actual, normal)| r(normal, actual));
        let dots = all(note, "dot").count();
        assert_eq!(value(name) * (Ratio::TWO - r(1, 1 << dots)) * scale, length);
        for tuplet in all(note, "tuplet").filter(|node| node.attribute("type") == Some("start")) {
            let own: Vec<i64> =
                all(tuplet, "tuplet-number").map(|n| gist(n).parse().unwrap()).collect();
            let (actual, normal) = if own.is_empty() { terms.unwrap() } else { (own[0], own[1]) };
            let pulse = text(tuplet, "tuplet-type").or(text(note, "normal-type")).unwrap_or(name);
            let outer = self.brackets.last().map_or(Ratio::ONE, |&(_, scale)| scale);
            self.brackets.push((onset + value(pulse) * outer * normal, outer * r(normal, actual)));
            self.ratios.insert((actual, normal));
            self.rhythm += &format!("{actual}:{normal}[ ");
        }
        assert_eq!(self.brackets.last().map_or(Ratio::ONE, |&(_, scale)| scale), scale);
        let rest = if text(note, "rest").is_some() { "r" } else { "" };
        let tie = if kinds(note, "tie").contains(&"start") { "~" } else { "" };
        self.rhythm += &format!("{}{}{rest}{tie} ", Ratio::ONE / value(name), ".".repeat(dots));
        for _ in kinds(note, "tuplet").iter().filter(|&&kind| kind == "stop") {
            let (end, _) = self.brackets.pop().unwrap();
            let dyadic_meter = self.meter.denom().count_ones() == 1;
            assert!(end == onset + length || !dyadic_meter, "a broken bracket: {}", self.rhythm);
            self.rhythm += "] ";
        }
        self.read_beams(note);
    }

    fn read_beams(&mut self, note: Node) {
        for beam in all(note, "beam") {
            let (level, word) = (beam.attribute("number").unwrap(), beam.text().unwrap());
            assert!(match word {
                "begin" => self.open_beams.insert(level.into()),
                "continue" => self.open_beams.contains(level),
                "end" => self.open_beams.remove(level),
                _ => level != "1" && !self.open_beams.contains(level),
            });
            match (level, word) {
                ("1", "begin") => self.beams.push(1),
                ("1", _) => *self.beams.last_mut().unwrap() += 1,
                _ => {}
            }
        }
    }

    fn read_head(&mut self, note: Node, onset: Ratio, length: Ratio) {
        for line in all(note, "slur").chain(all(note, "slide")) {
            let key = (line.tag_name().name().into(), line.attribute("number").unwrap().into());
            let starts = line.attribute("type") == Some("start");
            assert!(if starts {
                self.open_lines.insert(key)
            } else {
                self.open_lines.remove(&key)
            });
        }
        let Some(pitch) = self.read_pitch(note).filter(|_| !length.is_zero()) else { return };
        let (ties, voice) = (kinds(note, "tie"), text(note, "voice").unwrap().to_owned());
        let drawn = kinds(note, "tied").into_iter().filter(|&kind| kind != "let-ring");
        assert!(drawn.eq(ties.iter().copied()) && ties != ["start", "stop"]);
        let index = if ties.contains(&"stop") {
            self.ties.remove(&(voice.clone(), pitch, onset)).expect("a tie to end")
        } else {
            self.sounds.push((onset, Ratio::ZERO, pitch));
            self.sounds.len() - 1
        };
        self.sounds[index].1 += length;
        if ties.contains(&"start") {
            assert!(self.ties.insert((voice, pitch, onset + length), index).is_none());
        }
    }

    fn read_pitch(&mut self, note: Node) -> Option<i64> {
        if text(note, "unpitched").is_some() {
            let id = all(note, "instrument").next().unwrap().attribute("id");
            let sounds = all(note.document().root(), "midi-instrument");
            let mut own = sounds.filter(|sound| sound.attribute("id") == id);
            return Some(2 * (own.find_map(|it| number(it, "midi-unpitched")).unwrap() - 1));
        }
        let (step, octave) = (text(note, "step")?, number(note, "octave").unwrap());
        assert!((0..=9).contains(&octave));
        let quarters = text(note, "alter").map_or(0, |a| (2.0 * a.parse::<f64>().unwrap()) as i64);
        let sign = ["bb", "db", "b", "d", "", "+", "#", "#+", "##"][(quarters + 4) as usize];
        let shown = if text(note, "accidental").is_some() { "!" } else { "" };
        self.heads.push(format!("{step}{sign}{octave}{shown}"));
        let semitone = "C D EF G A B".find(step).unwrap() as i64;
        Some(2 * (12 * (octave + 1) + semitone + self.transposition) + quarters)
    }
}
