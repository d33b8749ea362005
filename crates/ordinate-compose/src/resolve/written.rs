//! Written notes: as finished steps where every value is written out, and else as generators.

use ordinate_chance::{Cycling, IntoValues, Recipe, Running, Setup, Source, Values};
use ordinate_report::{Error, Place, Result, Warning, counted};
use ordinate_score::marks::syllables;
use ordinate_time::{Ratio, Time, Value};

use crate::bars::Bars;
use crate::build::{Generate, NoteBuilder, Notes, Settings, Written, generate};
use crate::findings::Findings;
use crate::run::Log;
use crate::value::{
    Amount, DEFAULT_GRID, Defaults, Parameter, PitchReader, Style, WrittenStep, playable, words,
};

/// Whether all the values of `note` are written out.
pub(super) fn is_constant(note: &NoteBuilder) -> bool {
    let settings = note.settings.iter().map(|(_, source)| &source.value);
    let is_plain = |value: &Value| value.flat().iter().all(|member| member.reference().is_none());
    [&note.pitch, &note.duration]
        .into_iter()
        .chain(settings)
        .all(|it| it.value().is_some_and(is_plain))
}

/// A note that [`is_constant`].
pub(super) fn step(
    note: &NoteBuilder,
    defaults: &Defaults,
    findings: &Findings,
) -> Option<WrittenStep> {
    let (place, reader) = (&note.common.place, PitchReader::default());
    let (pitch, duration) = (note.pitch.value()?, note.duration.value()?);
    let mut style = Style::new(defaults);
    for (parameter, source) in note.settings.iter() {
        let mut value = source.value.value()?.clone();
        if parameter == Parameter::Lyrics {
            let lyrics = words::text(&value);
            if let left @ 1.. = syllables(&lyrics).skip(1).count() {
                findings.warn(Log::unsung(left).at(&source.place.attribute("lyrics")));
            }
            value = Value::word(syllables(&lyrics).next().map_or("", |it| it.as_str()), None, 0);
        }
        findings.keep(source.judge(parameter.name(), |_| style.set(parameter, &value, &reader)));
    }
    findings.doubt(duration, place, "duration");
    let length =
        Amount::check_listed(duration, &Bars::default(), "duration").and_then(|()| exact(duration));
    let length = findings.keep(length.map_err(|error| error.at(&place.attribute("duration"))));
    let read = |member: &Value| {
        let pitch = reader.pitch(member).and_then(|it| it.map_or(Ok(()), playable).map(|()| it));
        findings
            .keep(pitch.map_err(|it| it.at(&place.attribute("pitch").item(&member.to_string()))))?
    };
    let chord: Vec<_> =
        pitch.flat().iter().take_while(|_| !findings.is_full()).filter_map(read).collect();
    let glide = if note.settings.has(Parameter::Glide) { "glide" } else { "glide-to" };
    let make = |index| {
        let note = style.note((Ratio::ZERO, Ratio::ONE), &chord, index);
        findings.keep(note.map_err(|error| error.at(&place.attribute(glide))))
    };
    let mut notes: Box<[_]> = (0..chord.len()).filter_map(make).collect();
    notes.sort_by_key(|note| note.pitch());
    Some(WrittenStep {
        notes,
        length: length?,
        names_a_drum: words::names_a_drum(pitch),
        place: place.clone(),
    })
}

/// A note's duration as a time. A float that equals no simple fraction takes the default grid.
fn exact(duration: &Value) -> Result<Time> {
    Ok(match (duration.ratio(), duration.number()) {
        (Some(ratio), _) => ratio.into(),
        (None, Some(real)) => Ratio::on_grid(real, DEFAULT_GRID)?.max(DEFAULT_GRID).into(),
        (None, None) => duration.clone().into(),
    })
}

/// A generator of `count` steps that stands for written notes.
fn standing_for(settings: &Settings, count: usize, place: &Place) -> Generate {
    Generate { settings: settings.clone(), ..generate().written_at(place.clone()).count(count) }
}

/// The generator of one step that a note with moving values is.
pub(super) fn single(note: &NoteBuilder) -> Generate {
    let place = &note.common.place;
    let mut single = standing_for(&note.settings, 1, place);
    for (parameter, source) in
        [(Parameter::Pitch, &note.pitch), (Parameter::Duration, &note.duration)]
    {
        single.settings.set(parameter, Written { value: source.clone(), place: place.clone() });
    }
    single
}

/// The generator that goes through the lists of `notes`.
pub(super) fn line(notes: &Notes, findings: &Findings) -> Generate {
    let (place, count) = (&notes.common.place, notes.pitches.as_ref().map_or(0, |it| it.len()));
    let mut line = standing_for(&notes.settings, count, place);
    let pitches = Written { value: notes.pitches.clone(), place: place.clone() };
    let is_within = |slur: &&Written<Source>| slur.value.value() == Some(&"within".into());
    let slurs = notes.settings.get(Parameter::Slur).filter(is_within).map(|slur| Written {
        value: (1..=count).map(|step| step < count).into_values(),
        place: slur.place.clone(),
    });
    let lists = [
        (Parameter::Slur, "slur", slurs.as_ref()),
        (Parameter::Pitch, "pitches", Some(&pitches)),
        (Parameter::Duration, "durations", notes.durations.as_ref()),
        (Parameter::Velocity, "velocities", notes.velocities.as_ref()),
    ];
    for (parameter, attribute, list) in lists {
        let Some(Written { value, place }) = list else { continue };
        let list = List { values: value.clone(), attribute, place: place.attribute(attribute) };
        if parameter == Parameter::Duration || parameter == Parameter::Velocity {
            list.doubt_length(count).into_iter().for_each(|warning| findings.warn(warning));
        }
        line.settings
            .set(parameter, Written { value: Source::from_recipe(list), place: place.clone() });
    }
    line
}

/// One of the lists of `<notes>`, as a source that cycles.
struct List {
    values: Values,
    attribute: &'static str,
    place: Place,
}

impl List {
    /// The warning for a list that is longer than that of the `pitches`, or just one shorter.
    fn doubt_length(&self, pitches: usize) -> Option<Warning> {
        let length: usize = self.values.as_ref().ok()?.iter().map(|it| it.flat().len()).sum();
        let outcome = match length.checked_sub(pitches) {
            Some(1) if pitches > 0 => "the last is not used".to_owned(),
            Some(surplus @ 2..) if pitches > 0 => format!("the last {surplus} are not used"),
            None if length > 1 && length + 1 == pitches => {
                "the last note takes the first again".into()
            }
            _ => return None,
        };
        let steps = counted(pitches, "step");
        let warning = Warning::new(format!(
            "there are {length} {} for {steps}, so {outcome}",
            self.attribute
        ));
        Some(warning.help("give one for each pitch, chord and rest").at(&self.place))
    }
}

impl Recipe for List {
    fn start(&self, setup: &mut Setup<'_>) -> Result<Running> {
        match setup.values(self.attribute, &self.values)? {
            values if values.is_empty() => {
                Err(Error::new(format!("`{}` is empty", self.attribute)).help("list at least one"))
            }
            values => Ok(Running::new(Cycling::in_order(values))),
        }
    }

    fn place(&self) -> Option<&Place> {
        Some(&self.place)
    }
}
