//! `ordinate list`.

use clap::{Args, ValueEnum};
use ordinate::theory::{Chord, ChordKind, Tone};
use ordinate::{Instrument, Pitch, Result, Scale};
use ordinate_score::{Articulation, Control, drums, dynamics};
use ordinate_spec::SourceHelp;

use crate::messages::{self, table};
use crate::ranges::range_of;

#[derive(Args)]
pub(crate) struct Arguments {
    /// What to list, one to a line with its name first
    #[arg(ignore_case = true)]
    kind: Kind,
}

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    /// Each instrument's General MIDI number, range and other names
    #[value(alias = "instrument")]
    Instruments,
    /// Each drum's key
    #[value(alias = "drum")]
    Drums,
    /// Each scale's steps, in semitones
    #[value(alias = "scale")]
    Scales,
    /// Each kind of chord on C, with its tones, its name and other ways to write it
    #[value(alias = "chord")]
    Chords,
    /// Each source's family, what it gives and its attributes
    #[value(alias = "source")]
    Sources,
    /// Each controller's number
    #[value(alias = "control", alias = "controllers")]
    Controls,
    /// Each dynamic's velocity
    #[value(alias = "dynamic")]
    Dynamics,
    /// The articulations
    #[value(alias = "articulation")]
    Articulations,
    /// The MIDI ports that `play` can send to
    #[value(alias = "port")]
    Ports,
}

pub(crate) fn run(Arguments { kind }: &Arguments) -> Result<()> {
    let numbered = |(name, number): (&str, u8)| [name.to_owned(), number.to_string()];
    messages::print(match kind {
        Kind::Instruments => table(Instrument::all().map(instrument)),
        Kind::Drums => table(drums::names().map(numbered)),
        Kind::Scales => table(Scale::names().map(scale).collect::<Result<Vec<_>>>()?),
        Kind::Chords => table(ChordKind::all().map(chord).collect::<Result<Vec<_>>>()?),
        Kind::Sources => table(ordinate_spec::sources().map(source)),
        Kind::Controls => table(Control::names().map(numbered)),
        Kind::Dynamics => table(dynamics::ALL_MARKS.iter().copied().map(numbered)),
        Kind::Articulations => table(Articulation::ALL.iter().map(|it| [it.name().to_owned()])),
        Kind::Ports => table(ordinate_live::Port::names()?.into_iter().map(|name| [name])),
    })
}

fn instrument(instrument: Instrument) -> [String; 4] {
    let number = instrument.program() + 1;
    [
        instrument.name().to_owned(),
        if instrument.is_drums() { format!("kit {number}") } else { number.to_string() },
        range_of(instrument),
        instrument.names().filter(|name| *name != instrument.name()).collect::<Vec<_>>().join(", "),
    ]
}

fn scale(name: &str) -> Result<[String; 2]> {
    let scale = Scale::named(Pitch::from_key(60), name)?;
    let step = |degree| {
        Ok((scale.pitch_of(degree + 1)?.semitones() - scale.pitch_of(degree)?.semitones())
            .to_string())
    };
    let steps = (0..scale.size() as i64).map(step).collect::<Result<Vec<_>>>()?;
    Ok([name.to_owned(), steps.join(" ")])
}

fn chord(kind: ChordKind) -> Result<[String; 4]> {
    let symbols: Vec<String> = kind.suffixes().map(|suffix| format!("C{suffix}")).collect();
    let chord: Chord = symbols[0].parse()?;
    let tones: Vec<String> = chord.tones().iter().map(Tone::to_string).collect();
    Ok([chord.to_string(), tones.join(" "), kind.name().to_owned(), symbols[1..].join(", ")])
}

fn source(source: SourceHelp) -> [String; 3] {
    let about = match source.attributes().as_str() {
        "" => source.help().to_owned(),
        attributes => format!("{} ({attributes})", source.help()),
    };
    [source.name().to_owned(), source.family().to_owned(), about]
}
