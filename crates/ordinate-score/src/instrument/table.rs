//! The instruments: their names, ranges and ways of being written.

use super::Family::{self, *};
use crate::Clef::{self, Alto, Bass, Treble, Treble8va, Treble8vb};
use crate::Pitch;
use crate::pitches::*;

pub(super) struct Row {
    /// The General MIDI program, from 0.
    pub(super) program: u8,
    /// Its own name and then its others, apart by `|`.
    pub(super) names: &'static str,
    pub(super) family: Family,
    /// The lowest and highest sounding keys that a professional player has.
    pub(super) range: (u8, u8),
    pub(super) clef: Clef,
    pub(super) grand_staff: bool,
    /// The semitones from written to sounding pitch.
    pub(super) sounding: i8,
}

/// A sound that plays any key. `number` counts from 1, as General MIDI's list does.
const fn any(number: u8, names: &'static str, family: Family, clef: Clef) -> Row {
    let program = number - 1;
    Row { program, names, family, range: (0, 127), clef, grand_staff: false, sounding: 0 }
}

const fn row(
    number: u8,
    names: &'static str,
    family: Family,
    lowest: Pitch,
    highest: Pitch,
    clef: Clef,
) -> Row {
    Row { range: (lowest.key() as u8, highest.key() as u8), ..any(number, names, family, clef) }
}

const fn kit(number: u8, names: &'static str) -> Row {
    Row { range: (27, 88), ..any(number, names, Drums, Clef::Percussion) }
}

impl Row {
    const fn on_grand_staff(self) -> Self {
        Self { grand_staff: true, ..self }
    }

    const fn sounding(self, semitones: i8) -> Self {
        Self { sounding: semitones, ..self }
    }
}

/// The index of the first drum kit.
pub(super) const FIRST_KIT: usize = 128;

/// General MIDI's programs in order, its level 2's drum kits, then instruments that borrow a program.
#[rustfmt::skip]
pub(super) static ROWS: &[Row] = &[
    row(1, "piano|acoustic grand piano|grand piano|acoustic grand|pianoforte", Struck, A0, C8, Treble).on_grand_staff(),
    row(2, "bright piano|bright acoustic piano", Struck, A0, C8, Treble).on_grand_staff(),
    row(3, "electric grand|electric grand piano", Struck, A0, C8, Treble).on_grand_staff(),
    row(4, "honky-tonk piano|honky-tonk", Struck, A0, C8, Treble).on_grand_staff(),
    row(5, "electric piano|electric piano 1|rhodes", Struck, A0, C8, Treble).on_grand_staff(),
    row(6, "electric piano 2", Struck, A0, C8, Treble).on_grand_staff(),
    row(7, "harpsichord|cembalo", Plucked, F1, F6, Treble).on_grand_staff(),
    row(8, "clavinet|clavi", Plucked, F1, E6, Treble).on_grand_staff(),
    row(9, "celesta|celeste", Mallet, C3, F8, Treble).on_grand_staff().sounding(12),
    row(10, "glockenspiel", Mallet, F5, E8, Treble).sounding(24),
    row(11, "music box", Mallet, C3, C8, Treble),
    row(12, "vibraphone|vibes", Mallet, C3, F6, Treble),
    row(13, "marimba", Mallet, C2, C7, Treble).on_grand_staff(),
    row(14, "xylophone", Mallet, C4, C8, Treble).sounding(12),
    row(15, "tubular bells|chimes", Mallet, C4, G5, Treble),
    row(16, "dulcimer|hammered dulcimer", Struck, D3, E6, Treble),
    row(17, "drawbar organ|hammond organ|hammond", Organ, C1, C7, Treble).on_grand_staff(),
    row(18, "percussive organ", Organ, C1, C7, Treble).on_grand_staff(),
    row(19, "rock organ", Organ, C1, C7, Treble).on_grand_staff(),
    row(20, "organ|church organ|pipe organ", Organ, C1, C8, Treble).on_grand_staff(),
    row(21, "reed organ|harmonium", Organ, F1, F6, Treble).on_grand_staff(),
    row(22, "accordion", Organ, E1, Cs8, Treble).on_grand_staff(),
    row(23, "harmonica", Reed, C3, D7, Treble),
    row(24, "tango accordion|bandoneon", Organ, C2, B6, Treble).on_grand_staff(),
    row(25, "guitar|acoustic guitar (nylon)|nylon guitar|classical guitar|acoustic guitar", Plucked, D2, B5, Treble).sounding(-12),
    row(26, "steel guitar|acoustic guitar (steel)|steel-string guitar", Plucked, D2, C6, Treble).sounding(-12),
    row(27, "jazz guitar|electric guitar (jazz)", Plucked, D2, D6, Treble).sounding(-12),
    row(28, "electric guitar|electric guitar (clean)|clean guitar", Plucked, D2, E6, Treble).sounding(-12),
    row(29, "muted guitar|electric guitar (muted)", Plucked, D2, E6, Treble).sounding(-12),
    row(30, "overdriven guitar", Plucked, D2, E6, Treble).sounding(-12),
    row(31, "distortion guitar", Plucked, D2, E6, Treble).sounding(-12),
    row(32, "guitar harmonics", Plucked, E2, E7, Treble).sounding(-12),
    row(33, "acoustic bass|bass|upright bass", Plucked, B0, D5, Bass).sounding(-12),
    row(34, "electric bass|electric bass (finger)|bass guitar|fingered bass|finger bass", Plucked, B0, G4, Bass).sounding(-12),
    row(35, "picked bass|electric bass (pick)", Plucked, B0, G4, Bass).sounding(-12),
    row(36, "fretless bass", Plucked, B0, G4, Bass).sounding(-12),
    row(37, "slap bass|slap bass 1", Plucked, B0, G4, Bass).sounding(-12),
    row(38, "slap bass 2", Plucked, B0, G4, Bass).sounding(-12),
    any(39, "synth bass|synth bass 1", Synth, Bass).sounding(-12),
    any(40, "synth bass 2", Synth, Bass).sounding(-12),
    row(41, "violin", Bowed, G3, A7, Treble),
    row(42, "viola", Bowed, C3, A6, Alto),
    row(43, "cello|violoncello", Bowed, C2, Fs6, Bass),
    row(44, "double bass|contrabass|string bass", Bowed, B0, D5, Bass).sounding(-12),
    row(45, "tremolo strings", Bowed, B0, A7, Treble),
    row(46, "pizzicato strings|pizzicato", Plucked, B0, C7, Treble),
    row(47, "harp|orchestral harp", Plucked, B0, Gs7, Treble).on_grand_staff(),
    row(48, "timpani|kettledrums", Percussion, C2, C4, Bass),
    row(49, "strings|string ensemble 1|string ensemble", Bowed, B0, A7, Treble).on_grand_staff(),
    row(50, "slow strings|string ensemble 2", Bowed, B0, A7, Treble).on_grand_staff(),
    any(51, "synth strings|synth strings 1", Synth, Treble).on_grand_staff(),
    any(52, "synth strings 2", Synth, Treble).on_grand_staff(),
    row(53, "choir|choir aahs|chorus", Voice, C2, F6, Treble).on_grand_staff(),
    row(54, "voice|voice oohs", Voice, C2, F6, Treble),
    any(55, "synth voice|synth choir", Voice, Treble),
    any(56, "orchestra hit", Synth, Treble),
    row(57, "trumpet|trumpet in Bb|Bb trumpet|B-flat trumpet", Brass, E3, F6, Treble).sounding(-2),
    row(58, "trombone|tenor trombone", Brass, Bb1, F5, Bass),
    row(59, "tuba", Brass, Bb0, C5, Bass),
    row(60, "muted trumpet", Brass, E3, F6, Treble).sounding(-2),
    row(61, "horn|french horn|horn in F|F horn", Brass, A1, F5, Treble).sounding(-7),
    row(62, "brass section|brass", Brass, Bb0, F6, Treble),
    any(63, "synth brass|synth brass 1", Synth, Treble),
    any(64, "synth brass 2", Synth, Treble),
    row(65, "soprano sax|soprano saxophone", Reed, Ab3, E6, Treble).sounding(-2),
    row(66, "alto sax|alto saxophone|saxophone|sax", Reed, Db3, A5, Treble).sounding(-9),
    row(67, "tenor sax|tenor saxophone", Reed, Ab2, E5, Treble).sounding(-14),
    row(68, "baritone sax|baritone saxophone|bari sax", Reed, C2, A4, Treble).sounding(-21),
    row(69, "oboe", Reed, Bb3, A6, Treble),
    row(70, "english horn|cor anglais", Reed, E3, C6, Treble).sounding(-7),
    row(71, "bassoon", Reed, Bb1, F5, Bass),
    row(72, "clarinet|clarinet in Bb|Bb clarinet|B-flat clarinet", Reed, D3, Bb6, Treble).sounding(-2),
    row(73, "piccolo", Flute, D5, C8, Treble).sounding(12),
    row(74, "flute", Flute, B3, D7, Treble),
    row(75, "recorder", Flute, F3, G7, Treble),
    row(76, "pan flute|pan pipes", Flute, G3, C7, Treble),
    row(77, "blown bottle|bottle", Flute, C3, C7, Treble),
    row(78, "shakuhachi", Flute, C4, E7, Treble),
    row(79, "whistle", Flute, C4, C8, Treble),
    row(80, "ocarina", Flute, A3, F7, Treble),
    any(81, "square lead|lead 1 (square)|lead 1|square", Synth, Treble),
    any(82, "sawtooth lead|lead 2 (sawtooth)|lead 2|sawtooth|saw lead|synth|synth lead", Synth, Treble),
    any(83, "calliope lead|lead 3 (calliope)|lead 3|calliope", Synth, Treble),
    any(84, "chiff lead|lead 4 (chiff)|lead 4", Synth, Treble),
    any(85, "charang lead|lead 5 (charang)|lead 5", Synth, Treble),
    any(86, "voice lead|lead 6 (voice)|lead 6", Synth, Treble),
    any(87, "fifths lead|lead 7 (fifths)|lead 7", Synth, Treble),
    any(88, "bass and lead|lead 8 (bass + lead)|lead 8", Synth, Treble),
    any(89, "new age pad|pad 1 (new age)|pad 1", Synth, Treble).on_grand_staff(),
    any(90, "warm pad|pad 2 (warm)|pad 2|pad|synth pad", Synth, Treble).on_grand_staff(),
    any(91, "polysynth pad|pad 3 (polysynth)|pad 3|polysynth", Synth, Treble).on_grand_staff(),
    any(92, "choir pad|pad 4 (choir)|pad 4", Synth, Treble).on_grand_staff(),
    any(93, "bowed pad|pad 5 (bowed)|pad 5", Synth, Treble).on_grand_staff(),
    any(94, "metallic pad|pad 6 (metallic)|pad 6", Synth, Treble).on_grand_staff(),
    any(95, "halo pad|pad 7 (halo)|pad 7", Synth, Treble).on_grand_staff(),
    any(96, "sweep pad|pad 8 (sweep)|pad 8", Synth, Treble).on_grand_staff(),
    any(97, "rain|FX 1 (rain)|FX 1", Synth, Treble),
    any(98, "soundtrack|FX 2 (soundtrack)|FX 2", Synth, Treble),
    any(99, "crystal|FX 3 (crystal)|FX 3", Synth, Treble),
    any(100, "atmosphere|FX 4 (atmosphere)|FX 4", Synth, Treble),
    any(101, "brightness|FX 5 (brightness)|FX 5", Synth, Treble),
    any(102, "goblins|FX 6 (goblins)|FX 6", Synth, Treble),
    any(103, "echoes|FX 7 (echoes)|FX 7", Synth, Treble),
    any(104, "sci-fi|FX 8 (sci-fi)|FX 8", Synth, Treble),
    row(105, "sitar", Plucked, C2, G6, Treble),
    row(106, "banjo", Plucked, C3, C6, Treble).sounding(-12),
    row(107, "shamisen", Plucked, B2, C6, Treble),
    row(108, "koto", Plucked, G2, D6, Treble),
    row(109, "kalimba|mbira", Mallet, F3, E6, Treble),
    row(110, "bagpipe|bagpipes", Reed, A2, B5, Treble),
    row(111, "fiddle", Bowed, G3, E7, Treble),
    row(112, "shanai|shehnai", Reed, A3, A6, Treble),
    any(113, "tinkle bell", Mallet, Treble),
    any(114, "agogo", Percussion, Treble),
    row(115, "steel drums|steel drum|steel pan", Mallet, Bb1, Fs6, Treble),
    any(116, "woodblock", Percussion, Treble),
    any(117, "taiko|taiko drum", Percussion, Bass),
    any(118, "melodic tom", Percussion, Bass),
    any(119, "synth drum", Percussion, Bass),
    any(120, "reverse cymbal", Effect, Treble),
    any(121, "guitar fret noise", Effect, Treble),
    any(122, "breath noise", Effect, Treble),
    any(123, "seashore", Effect, Treble),
    any(124, "bird tweet", Effect, Treble),
    any(125, "telephone ring|telephone", Effect, Treble),
    any(126, "helicopter", Effect, Treble),
    any(127, "applause", Effect, Treble),
    any(128, "gunshot", Effect, Treble),
    kit(1, "drums|drum kit|drum set|standard kit|percussion|kit"),
    kit(9, "room kit"),
    kit(17, "power kit"),
    kit(25, "electronic kit"),
    kit(26, "analog kit|TR-808|808 kit"),
    kit(33, "jazz kit"),
    kit(41, "brush kit"),
    kit(49, "orchestra kit"),
    kit(57, "SFX kit"),
    row(74, "alto flute", Flute, G3, G6, Treble).sounding(-5),
    row(74, "bass flute", Flute, C3, C6, Treble).sounding(-12),
    row(75, "soprano recorder|descant recorder", Flute, C5, D7, Treble8va),
    row(75, "alto recorder|treble recorder", Flute, F4, G6, Treble),
    row(75, "tenor recorder", Flute, C4, D6, Treble),
    row(75, "bass recorder", Flute, F3, G5, Bass).sounding(12),
    row(69, "oboe d'amore", Reed, Gs3, E6, Treble).sounding(-3),
    row(72, "clarinet in A|A clarinet", Reed, Cs3, A6, Treble).sounding(-3),
    row(72, "clarinet in Eb|Eb clarinet|E-flat clarinet", Reed, G3, C7, Treble).sounding(3),
    row(72, "alto clarinet", Reed, Gb2, Bb5, Treble).sounding(-9),
    row(72, "basset horn", Reed, F2, C6, Treble).sounding(-7),
    row(72, "bass clarinet", Reed, Bb1, Bb5, Treble).sounding(-14),
    row(72, "contrabass clarinet", Reed, Bb0, F4, Treble).sounding(-26),
    row(71, "contrabassoon|double bassoon", Reed, A0, C4, Bass).sounding(-12),
    row(68, "bass sax|bass saxophone", Reed, Ab1, E4, Treble).sounding(-26),
    row(57, "trumpet in C|C trumpet", Brass, Fs3, F6, Treble),
    row(57, "piccolo trumpet", Brass, B3, G6, Treble).sounding(10),
    row(57, "cornet", Brass, E3, D6, Treble).sounding(-2),
    row(57, "flugelhorn", Brass, E3, C6, Treble).sounding(-2),
    row(58, "alto trombone", Brass, A2, G5, Alto),
    row(58, "bass trombone", Brass, Bb0, C5, Bass),
    row(59, "euphonium", Brass, Bb1, F5, Bass),
    row(53, "soprano|soprano voice", Voice, A3, F6, Treble),
    row(53, "mezzo-soprano|mezzo", Voice, G3, B5, Treble),
    row(53, "alto|alto voice|contralto", Voice, E3, G5, Treble),
    row(53, "countertenor", Voice, E3, G5, Treble),
    row(53, "tenor|tenor voice", Voice, A2, D5, Treble8vb),
    row(53, "baritone|baritone voice", Voice, F2, A4, Bass),
    row(53, "bass voice|basso", Voice, D2, F4, Bass),
    row(26, "mandolin", Plucked, G3, E7, Treble),
    row(25, "ukulele", Plucked, G3, C6, Treble),
    row(25, "lute", Plucked, D2, G5, Treble8vb),
    row(43, "viola da gamba|viol", Bowed, A1, D5, Bass),
    row(16, "cimbalom", Struck, C2, E6, Treble).on_grand_staff(),
    row(10, "crotales", Mallet, C6, C8, Treble).sounding(24),
    // The brass band, which reads the treble clef throughout.
    row(57, "soprano cornet", Brass, A3, F6, Treble).sounding(3),
    row(61, "tenor horn|alto horn", Brass, A2, F5, Treble).sounding(-9),
    row(59, "baritone horn", Brass, E2, C5, Treble).sounding(-14),
    row(59, "Bb euphonium|euphonium in Bb", Brass, Bb1, F5, Treble).sounding(-14),
    row(59, "Eb bass|bass in Eb|E-flat bass", Brass, Eb1, F4, Treble).sounding(-21),
    row(59, "Bb bass|bass in Bb|B-flat bass", Brass, Bb0, C4, Treble).sounding(-26),
];
