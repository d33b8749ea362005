//! What a player holds, and how its notes are written: the transposition and the clef.

use std::ops::Range;

use ordinate_score::{Clef, Instrument, Note, Part, Transposition};

use crate::timing::{Extent, Spot};

/// General MIDI's programs, from 0.
pub(crate) const TREMOLO: u8 = 44;
pub(crate) const PIZZICATO: u8 = 45;
const TIMPANI: u8 = 47;
const ORCHESTRA_KIT: u8 = 48;
/// How many changes a part may make beyond one in each bar, before it keeps to sounding pitch.
const SPARE_CHANGES: usize = 4;

/// A stretch of a part that is played on one instrument.
#[derive(Clone, Debug)]
pub(crate) struct Setup {
    /// Where its clef, key and transposition take effect.
    pub(crate) start: Spot,
    pub(crate) notes: Range<usize>,
    pub(crate) instrument: Instrument,
    pub(crate) transposition: Transposition,
    pub(crate) clef: Clef,
    /// Whether the clef never changes.
    pub(crate) fixed_clef: bool,
    pub(crate) grand_staff: bool,
    /// Whether its notes have places and no pitches.
    pub(crate) unpitched: bool,
    /// Whether it stands for transposing instruments that change too often to be transposed.
    pub(crate) mixed: bool,
}

impl Setup {
    fn new(part: &Part, instrument: Instrument, concert: bool) -> Self {
        let given = part.clef().filter(|_| instrument == part.instrument());
        let clef =
            given.unwrap_or(if concert { concert_clef(instrument) } else { instrument.clef() });
        let unpitched = instrument.is_drums() || clef == Clef::Percussion;
        let transposes = !concert && !unpitched;
        Self {
            start: Spot::default(),
            notes: 0..0,
            instrument,
            transposition: Some(instrument.transposition().under(clef))
                .filter(|_| transposes)
                .unwrap_or_default(),
            clef,
            fixed_clef: given.is_some()
                || unpitched
                || clef != instrument.clef() && clef.octave_change() != 0,
            grand_staff: instrument.is_grand_staff() && given.is_none(),
            unpitched,
            mixed: false,
        }
    }
}

/// The clef in which an instrument reads best at sounding pitch.
fn concert_clef(instrument: Instrument) -> Clef {
    let (interval, (lowest, highest)) = (instrument.transposition(), instrument.range());
    match (instrument.clef(), interval.semitones()) {
        (clef, _) if instrument.is_grand_staff() => clef,
        (Clef::Treble, -12) => Clef::Treble8vb,
        (Clef::Treble, 12..) => Clef::Treble8va,
        (Clef::Bass, -12) => Clef::Bass8vb,
        (Clef::Bass, 12) => Clef::Treble,
        (_, ..0) if u16::from(lowest) + u16::from(highest) < 2 * 57 => Clef::Bass,
        (clef, _) => clef,
    }
}

/// The instrument that sounds `note`. Some keys of the orchestra kit are timpani.
pub(crate) fn sound_of(part: &Part, note: &Note) -> Instrument {
    let sound = part.instrument_of(note);
    let is_timpani = sound.is_drums()
        && sound.program() == ORCHESTRA_KIT
        && (41..=53).contains(&note.pitch().key());
    if is_timpani { Instrument::from_program(TIMPANI).unwrap_or(sound) } else { sound }
}

/// The instrument in hand for `note`, if the player held `held` before it.
pub(crate) fn in_hand(part: &Part, held: Instrument, note: &Note) -> Instrument {
    let sound = sound_of(part, note);
    let players = [held, part.instrument()];
    players.into_iter().find(|player| player.has_technique(sound)).unwrap_or(sound)
}

/// The setups of `part`, one at least. The instrument changes only where nothing sounds on.
pub(crate) fn setups(part: &Part, extents: &[Extent], concert: bool) -> Vec<Setup> {
    let notes = part.notes();
    let whole =
        |instrument| Setup { notes: 0..notes.len(), ..Setup::new(part, instrument, concert) };
    if notes.is_empty() || !part.has_other_instruments() && !part.instrument().is_drums() {
        return vec![whole(part.instrument())];
    }
    let mut setups: Vec<Setup> = Vec::new();
    let (mut first, mut silent_from, mut held) = (0, Spot::default(), part.instrument());
    while first < notes.len() {
        let (mut last, mut until) = (first + 1, extents[first].end);
        while let Some(extent) = extents.get(last).filter(|extent| extent.start < until) {
            (last, until) = (last + 1, until.max(extent.end));
        }
        let played = notes[first..last].iter().map(|note| in_hand(part, held, note));
        held = played.min_by_key(|instrument| instrument.is_drums()).unwrap_or(held);
        match setups.last_mut() {
            Some(setup) if setup.instrument == held => setup.notes.end = last,
            before => {
                let barline = Spot::new(extents[first].start.bar(), 0);
                let start = match before {
                    None => Spot::default(),
                    Some(_) if silent_from <= barline => barline,
                    Some(_) => extents[first].start,
                };
                setups.push(Setup { start, notes: first..last, ..whole(held) });
            }
        }
        (first, silent_from) = (last, until);
    }
    let look = |setup: &Setup| (setup.transposition, setup.clef);
    let changes = setups.windows(2).filter(|two| look(&two[0]) != look(&two[1])).count();
    if changes <= silent_from.bar() - extents[0].start.bar() + SPARE_CHANGES {
        return setups;
    }
    let pitched = setups.iter().find(|setup| !setup.unpitched).unwrap_or(&setups[0]);
    let sounding = Setup::new(part, pitched.instrument, true);
    let mixed = setups.iter().any(|setup| setup.transposition != sounding.transposition);
    vec![Setup { notes: 0..notes.len(), mixed, ..sounding }]
}
