//! All that stands around the music: titles, the page, and the staves that the voices go on.

use ordinate_time::Ratio;

use super::direction::set_tempo;
use super::frame::Frame;
use super::instruments::{drum, style};
use super::source::Source;
use crate::layout::{Sheet, StaffName, brackets, staff_height};
use crate::page::Page;
use crate::pitch::drums;

const GOAL: &str = r"
% The small note on which a glissando ends.
goal = #(define-music-function (notes) (ly:music?)
  #{ \tag #'page { \once \omit Stem #notes } #})
";
const HIT: &str = r"
% A sound of no definite pitch: its steps above the middle line, its head, and its MIDI key.
hit = #(define-music-function (place shape note) (integer? symbol? ly:music?)
  #{ \tweak staff-position #place \tweak style #shape \tweak Accidental.stencil ##f #note #})
";
const SYMBOL: &str = r"
% A chord symbol, printed as it is typed.
symbol = #(define-music-function (text length) (markup? ly:duration?)
  #{ \once \override ChordName.text = #text c $length #})
";
const LAYOUT: &str = r"    \context {
      \Score
      autoBeaming = ##f
      melismaBusyProperties = #'()
      ottavationMarkups = #ottavation-simple-ordinals
      pedalSustainStyle = #'bracket
      skipBars = ##t
      \override TimeSignature.style = #'numbered
      \override Glissando.breakable = ##t
      \override Glissando.after-line-breaking = ##t
      \override Glissando.minimum-length = #4
      \override Glissando.springs-and-rods = #ly:spanner::set-spacing-rods
      \override MultiMeasureRest.expand-limit = #1
      \override Hairpin.minimum-length = #5
      \override LyricSpace.minimum-distance = #1.2
      \override LyricHyphen.minimum-distance = #1
    }
";

/// The variables that a part was written as.
pub(super) struct Outline {
    /// What their names start with.
    pub(super) name: String,
    pub(super) voices: Vec<VoiceOutline>,
    pub(super) symbols: Option<String>,
    staves: u8,
    /// A bit for each key that it plays, if it is on a drum staff.
    kit: Option<u128>,
}

pub(super) struct VoiceOutline {
    pub(super) name: String,
    staff: u8,
    verses: Vec<String>,
}

impl Outline {
    pub(super) fn new(sheet: &Sheet, index: usize, kit: Option<u128>) -> Self {
        let own = sheet.part.part.name().chars().filter(char::is_ascii_alphabetic).take(24);
        // The letters that tell parts apart end at the hyphen, so no two names are the same.
        let name = format!("part{}-{}", letters(index), own.collect::<String>());
        let name = name.trim_end_matches('-').to_owned();
        Self { name, voices: Vec::new(), symbols: None, staves: sheet.part.staff_count(), kit }
    }
}

impl VoiceOutline {
    pub(super) fn new(part: &Outline, staff: u8, rank: usize) -> Self {
        let side = if part.staves == 1 { "" } else { ["-upper", "-lower"][usize::from(staff)] };
        let voice = if rank == 0 { String::new() } else { format!("-voice{}", letters(rank)) };
        Self { name: format!("{}{side}{voice}", part.name), staff, verses: Vec::new() }
    }

    /// Names its verse of this `number`.
    pub(super) fn add_verse(&mut self, number: usize) -> &str {
        self.verses.push(format!("{}-words{}", self.name, letters(number)));
        &self.verses[self.verses.len() - 1]
    }
}

/// `A`, `B`, … `Z`, `AA`, since a variable's name cannot hold a digit.
fn letters(index: usize) -> String {
    let earlier = if index < 26 { String::new() } else { letters(index / 26 - 1) };
    format!("{earlier}{}", char::from(b'A' + (index % 26) as u8))
}

pub(super) fn write_opening(out: &mut Source, page: &Page) {
    let (score, parts) = (&page.score, page.parts());
    let (staves, height) = staff_height(parts);
    let player = page.options.part.map(|_| StaffName::of(&parts[0]).full);
    out.raw("\\version \"2.24.0\"\n\n\\header {\n");
    let fields = [
        ("title", Some(score.title())),
        ("composer", score.composer()),
        ("copyright", score.copyright()),
        ("instrument", player.as_deref()),
    ];
    for (field, text) in fields {
        if let Some(text) = text.filter(|text| !text.is_empty()) {
            out.raw("  ").raw(field).raw(" = ").string(text).raw("\n");
        }
    }
    // From tenths of a millimetre to points.
    out.raw("  tagline = ##f\n}\n\n#(set-global-staff-size ")
        .int((height * 2845 + 5000) / 10_000)
        .raw(")\n");
    let indent = |name: fn(StaffName) -> String| {
        let longest = parts.iter().map(|part| name(StaffName::of(part)).chars().count()).max();
        (longest.unwrap_or(0).min(30) as i64 * height / 32 + 3) * i64::from(player.is_none())
    };
    out.raw("\\paper {\n  #(set-paper-size \"")
        .raw(if staves > 20 { "a3" } else { "a4" })
        .raw("\")\n");
    out.raw("  indent = ").int(indent(|name| name.full)).raw("\\mm\n");
    if parts.len() > 1 {
        out.raw("  short-indent = ").int(indent(|name| name.short)).raw("\\mm\n");
    }
    out.raw("  top-margin = 12\\mm\n  bottom-margin = 12\\mm\n  markup-system-spacing.padding = #3\n  system-system-spacing.padding = #4\n");
    out.raw("  page-breaking-system-system-spacing.padding = #7\n}\n");
    let has_hits = |part: &ordinate_score::Part| {
        part.instrument().is_drums()
            || part.has_other_instruments()
            || part.clef() == Some(ordinate_score::Clef::Percussion)
    };
    out.raw_if(parts.iter().any(|part| part.has_glides()), GOAL);
    out.raw_if(parts.iter().any(has_hits), HIT);
    out.raw_if(parts.iter().any(|part| part.chords().is_some()), SYMBOL);
}

/// Puts the `parts` on their staves, and asks for pages and for MIDI.
pub(super) fn write_score(out: &mut Source, page: &Page, frame: &Frame, parts: &[Outline]) {
    out.raw("\nstaves = <<\n");
    if frame.has_own_clocks() {
        set_tempo(out.raw("  "), 240.0 / page.score.tempo().seconds(Ratio::ONE));
        out.raw("\n");
    }
    let (mut brackets, mut open_until) = (brackets(&page.score).into_iter().peekable(), Vec::new());
    for (index, (outline, part)) in parts.iter().zip(page.parts()).enumerate() {
        let margin = |open: &[usize]| "  ".repeat(open.len().min(8) + 1);
        while let Some(bracket) = brackets.next_if(|bracket| bracket.parts.start == index) {
            let joins = bracket.joins_barlines && !frame.is_polymetric();
            out.raw(&margin(&open_until)).raw(if joins {
                "\\new StaffGroup "
            } else {
                "\\new ChoirStaff "
            });
            out.raw_if(
                !open_until.is_empty(),
                "\\with { systemStartDelimiter = #'SystemStartSquare } ",
            )
            .raw("<<\n");
            open_until.push(bracket.parts.end);
        }
        let mut names = Source::default();
        if page.options.part.is_none() {
            let name = StaffName::of(part);
            names.raw("instrumentName = ").string(&name.full).raw(" ");
            if parts.len() > 1 {
                names.raw("shortInstrumentName = ").string(&name.short).raw(" ");
            }
        }
        write_part(out, outline, &mut names, &margin(&open_until));
        while open_until.pop_if(|end| *end == index + 1).is_some() {
            out.raw(&margin(&open_until)).raw(">>\n");
        }
    }
    let polymeter = if frame.is_polymetric() { "    \\enablePolymeter\n" } else { "" };
    out.raw(">>\n\n\\score {\n  \\staves\n  \\layout {\n")
        .raw(polymeter)
        .raw(LAYOUT)
        .raw("  }\n}\n");
    out.raw("\n\\score {\n  \\removeWithTag #'page \\staves\n  \\midi {\n")
        .raw(polymeter)
        .raw("  }\n}\n");
}

fn write_part(out: &mut Source, part: &Outline, settings: &mut Source, margin: &str) {
    if let Some(symbols) = &part.symbols {
        out.raw(margin).raw("\\tag #'page \\new ChordNames \\").raw(symbols).raw("\n");
    }
    let mut inner = margin.to_owned();
    if part.staves > 1 {
        out.raw(margin).raw("\\new PianoStaff \\with { ").append(settings).raw("} <<\n");
        inner += "  ";
    } else if part.voices.iter().any(|voice| !voice.verses.is_empty()) {
        settings.raw("\\override DynamicLineSpanner.direction = #UP ");
    }
    if let Some(keys) = part.kit {
        settings.raw("drumStyleTable = #(alist->hash-table `(");
        for (key, name) in
            (0..128).filter(|key| keys >> key & 1 == 1).filter_map(|key| Some((key, drum(key)?)))
        {
            settings
                .raw("\n")
                .raw(margin)
                .raw("  (,(assq-ref drumPitchNames '")
                .raw(name)
                .raw(") ");
            settings
                .raw(style(drums::notehead(key)))
                .raw(" #f ")
                .int(drums::tone(key).step - drums::B4)
                .raw(")");
        }
        settings.raw(")) ");
    }
    let kind = if part.kit.is_some() { "\\new Drum" } else { "\\new " };
    for voices in part.voices.chunk_by(|a, b| a.staff == b.staff) {
        out.raw(&inner).raw(kind).raw("Staff ");
        if !settings.is_empty() {
            out.raw("\\with { ").append(settings).raw("} ");
        }
        out.raw("<<\n");
        for VoiceOutline { name, .. } in voices {
            out.raw(&inner)
                .raw("  ")
                .raw(kind)
                .raw("Voice = ")
                .string(name)
                .raw(" \\")
                .raw(name)
                .raw("\n");
        }
        out.raw(&inner).raw(">>\n");
        for (voice, verse) in
            voices.iter().flat_map(|voice| voice.verses.iter().map(move |it| (voice, it)))
        {
            out.raw(&inner)
                .raw("\\new Lyrics \\lyricsto ")
                .string(&voice.name)
                .raw(" \\")
                .raw(verse)
                .raw("\n");
        }
    }
    if part.staves > 1 {
        out.raw(margin).raw(">>\n");
    }
}
