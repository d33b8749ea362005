//! All that a script needs, in one import.

pub use crate::dynamics::{F, FF, FFF, FFFF, MF, MP, P, PP, PPP, PPPP};
pub use crate::marks::{Mark, Marks, Staff};
pub use crate::pitches::*;
pub use crate::sources::*;
pub use crate::{
    Analysis, Articulation, Choir, Clef, Contour, Control, Curve, Driver, Dynamic, Format,
    Generate, Harmony, Instrument, Interpolate, Key, Meter, Meters, Music, Note, Part, Phrase,
    Piece, Pitch, Ratio, Rests, Save, SaveOptions, Scale, Score, Section, Segment, Sieve,
    SoundFont, Source, Step, Stream, Table, Tempo, Transform, Value, Voice,
};
pub use crate::{
    Line, Rule, above, below, complete, each_other, end, fresh, in_scale, intervals, leap, leaps,
    no_direct, no_parallels, ordered, range, resolve, rule, spacing, start,
};
pub use crate::{
    bar, bars, choir, contour, control, data, draws, drums, follow, forever, form, generate,
    harmony, hertz, key, load, load_score, marker, material, meter, midi, musicxml, note, notes,
    of_step, of_time, of_voices, phrase, piece, play, r, repeat, rest, scala, scale, section,
    segment, tempo, together, voice,
};
