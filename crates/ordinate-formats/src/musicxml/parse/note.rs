//! Notes, rests and grace notes, and the moves between them.

use ordinate_report::Result;
use ordinate_score::marks::{Mark, Marks};
use ordinate_score::{Instrument, Note, Pitch};
use ordinate_time::Ratio;

use super::direction::velocity;
use super::notations::{self, Notations, Target};
use super::part::{Context, OpenChord};
use super::pitch::{sounding, usual_drum};
use crate::musicxml::written::{Head, Lyric, exact};
use crate::musicxml::xml::Element;
use crate::text::one_line;

/// The most grace notes that a note can have.
const MAX_GRACE_NOTES: usize = 32;
/// The most verses that are told apart.
const MAX_VERSES: u32 = 64;

/// The children of a `<note>`, found in one pass.
#[derive(Default)]
struct Fields<'t> {
    /// A `<pitch>`, an `<unpitched>` or a `<rest>`.
    content: Option<Element<'t>>,
    duration: Option<Element<'t>>,
    grace: Option<Element<'t>>,
    voice: Option<&'t str>,
    staff: Option<&'t str>,
    instrument: Option<&'t str>,
    accidental: Option<&'t str>,
    notehead: Option<&'t str>,
    is_in_chord: bool,
    is_cue: bool,
    /// Whether it has ties, notations or lyrics.
    has_more: bool,
}

impl<'t> Fields<'t> {
    #[inline]
    fn of(note: Element<'t>) -> Self {
        let mut fields = Self::default();
        for child in note.children() {
            match child.name() {
                "pitch" | "unpitched" | "rest" => fields.content = Some(child),
                "duration" => fields.duration = Some(child),
                "grace" => fields.grace = Some(child),
                "voice" => fields.voice = Some(child.text()),
                "staff" => fields.staff = Some(child.text()),
                "instrument" => fields.instrument = fields.instrument.or(child.get("id")),
                "accidental" => fields.accidental = Some(child.text()),
                "notehead" => fields.notehead = Some(child.text()),
                "chord" => fields.is_in_chord = true,
                "cue" => fields.is_cue = true,
                "tie" | "notations" | "lyric" => fields.has_more = true,
                _ => {}
            }
        }
        fields
    }

    fn staff(&self) -> u8 {
        self.staff.and_then(|staff| staff.parse().ok()).unwrap_or(1)
    }
}

/// What a note sounds.
#[derive(Clone, Copy)]
struct Tone {
    pitch: Pitch,
    letter: char,
    instrument: Instrument,
}

pub(super) fn read_move(element: Element, Context { part, .. }: &mut Context) -> Result<()> {
    part.close_chord();
    part.cursor.jump(element)?;
    part.reach.all = part.reach.all.max(part.cursor.at);
    Ok(())
}

pub(super) fn read(element: Element, context: &mut Context) -> Result<()> {
    let fields = Fields::of(element);
    let Some(content) = fields.content else {
        return Err(element.fault("`<note>` has no `<pitch>`, `<unpitched>` or `<rest>`"));
    };
    let tone = tone(element, content, &fields, context)?;
    let part = &mut *context.part;
    let own_line = part.line_of(fields.voice.or(fields.staff).unwrap_or("1"));
    if fields.grace.is_some() {
        read_grace(element, &fields, tone.map(|it| it.pitch), own_line, context);
        return Ok(());
    }

    let length = part.cursor.length_of(element, fields.duration)?;
    let joined = part.chord.filter(|_| fields.is_in_chord);
    let mut chord = joined.unwrap_or_else(|| {
        part.close_chord();
        let first_head = part.heads.len();
        OpenChord { onset: part.cursor.at, line: own_line, first_head, marks: Marks::NONE }
    });
    if joined.is_none() {
        part.cursor.advance(length)?;
        let fills_bar = content.name() == "rest"
            && chord.onset.is_zero()
            && (content.is_yes("measure")
                || element.text_of("type").is_none_or(|it| it == "whole"));
        let (reach, end) = (&mut part.reach, part.cursor.at);
        reach.all = reach.all.max(end);
        if !fills_bar {
            reach.rests = reach.rests.max(end);
        }
        if content.name() != "rest" {
            reach.notes = reach.notes.max(end);
        }
    }
    let is_timeless = tone.is_some() && length.exact.is_zero();
    if is_timeless {
        context.losses.leave_out(1, "note", " of no length");
    }
    let tone = tone.filter(|_| !is_timeless);
    let head = tone.map(|_| part.heads.len());
    let target = Target {
        at: chord.onset,
        line: chord.line,
        staff: fields.staff(),
        head,
        pitch: tone.map(|it| it.pitch),
    };
    let notations = if fields.has_more {
        notations::read(element, &target, context)
    } else {
        Notations::default()
    };
    match tone {
        Some(tone) => {
            add_head(element, (tone, length.exact), (&target, &notations), chord, context)?
        }
        None if content.name() == "rest" => {
            let graces = context.part.graces.remove(&chord.line).unwrap_or_default();
            context.losses.leave_out(graces.len(), "grace note", " after a note");
            context.losses.leave_out(notations.marks.iter().count(), "mark", " on a rest");
        }
        None => {}
    }
    chord.marks = chord.marks | notations.marks.without(Mark::LetRing);
    context.part.chord = Some(chord);
    Ok(())
}

/// What a note sounds, if it is no rest and is not left out.
#[inline]
fn tone(
    note: Element,
    content: Element,
    fields: &Fields,
    context: &mut Context,
) -> Result<Option<Tone>> {
    let Context { part, losses, .. } = context;
    let (staff, sound) = (fields.staff(), part.sounds.get(fields.instrument));
    let drum = |pitch| (Some(pitch), ' ', sound.unpitched_instrument());
    let (pitch, letter, instrument) = match content.name() {
        "rest" => return Ok(None),
        "unpitched" => drum(sound.key.unwrap_or_else(|| {
            losses.change(1, "drum note", " with no sound, told by the place on the staff");
            usual_drum(content, fields.notehead)
        })),
        _ => match sounding(content, fields.accidental, part.transposition(staff))? {
            (Some(pitch), _)
                if sound.is_on_drum_channel && part.percussion_staves.contains(&staff) =>
            {
                drum(sound.key.unwrap_or(pitch.with_spelling(None)))
            }
            (pitch, letter) => (pitch, letter, sound.instrument),
        },
    };
    let is_doubled = part.tablature_staves.contains(&staff)
        && part.tablature_staves.len() < part.staff_count.into();
    let (noun, after) = match pitch.filter(|pitch| pitch.is_playable()) {
        _ if fields.is_cue => ("cue note", ""),
        _ if is_doubled => ("note", " of tablature under a staff"),
        _ if note.get("dynamics").and_then(|it| it.parse().ok()) == Some(0.0) => {
            ("silent note", "")
        }
        None => ("note", " outside the keys 0 to 127"),
        Some(pitch) => return Ok(Some(Tone { pitch, letter, instrument })),
    };
    losses.leave_out(1, noun, after);
    Ok(None)
}

fn read_grace(
    element: Element,
    fields: &Fields,
    pitch: Option<Pitch>,
    line: usize,
    context: &mut Context,
) {
    let target =
        Target { at: context.part.cursor.at, line, staff: fields.staff(), head: None, pitch };
    let notations = notations::read(element, &target, context);
    let Context { part, losses, .. } = context;
    let follows = fields.grace.is_some_and(|grace| grace.get("steal-time-previous").is_some());
    losses.leave_out(notations.marks.iter().count(), "mark", " on a grace note");
    losses.leave_out(element.all("lyric").count(), "syllable", " on a grace note");
    let waiting = part.graces.entry(line).or_default();
    match pitch {
        None => {}
        // It only shows where the slide goes.
        Some(_) if follows && notations.ends_slide => {}
        Some(_) if fields.is_in_chord => losses.leave_out(1, "further note", " of a grace chord"),
        Some(_) if waiting.len() == MAX_GRACE_NOTES => {
            losses.leave_out(1, "grace note", " past a note's 32")
        }
        Some(pitch) => waiting.push(pitch),
    }
}

#[inline]
fn add_head(
    element: Element,
    (tone, length): (Tone, Ratio),
    (target, notations): (&Target, &Notations),
    chord: OpenChord,
    Context { part, .. }: &mut Context,
) -> Result<()> {
    exact(chord.onset.checked_add(length))?;
    let mut note = Note::new(chord.onset, length, tone.pitch)?
        .with_marks(notations.marks)
        .with_line(chord.line)
        .with_instrument(tone.instrument);
    if let Some(graces) = part.graces.remove(&chord.line) {
        note = note.with_grace(graces)?;
    }
    let velocity = element.get("dynamics").and_then(velocity);
    if let Some(velocity) = velocity {
        note = note.with_velocity(velocity)?;
    }
    let first_lyric = part.lyrics.len();
    part.lyrics.extend((0..MAX_VERSES).zip(element.all("lyric")).filter_map(lyric));
    part.heads.push(Head {
        note,
        bar: part.bar,
        plain_pitch: tone.pitch,
        letter: tone.letter,
        staff: (target.staff > 1).into(),
        leads: part.heads.len() == chord.first_head,
        starts_tie: notations.starts_tie,
        stops_tie: notations.stops_tie,
        has_velocity: velocity.is_some(),
        lyrics: first_lyric..part.lyrics.len(),
    });
    Ok(())
}

/// The verse is the number that ends `number`, as in `part1verse2`, or else the lyric's `position`.
fn lyric((position, lyric): (u32, Element)) -> Option<Lyric> {
    let number = lyric.get("number").and_then(|it| it.rsplit(|c: char| !c.is_ascii_digit()).next());
    let verse = number.and_then(|number| number.parse::<u32>().ok()?.checked_sub(1));
    let texts: Vec<&str> = lyric.all("text").map(Element::text).collect();
    let mut syllable = one_line(&texts.join(" "));
    let extend = lyric.child("extend").map(|extend| extend.get("type") != Some("stop"));
    let goes_on =
        matches!(lyric.all("syllabic").last().map(Element::text), Some("begin" | "middle"));
    if syllable.is_empty() {
        syllable = extend.map(|_| "_".to_owned())?;
    } else if goes_on && !syllable.ends_with('-') {
        syllable.push('-');
    }
    let verse = verse.unwrap_or(position).min(MAX_VERSES - 1);
    Some(Lyric { verse, syllable, is_held: goes_on || extend == Some(true) })
}
