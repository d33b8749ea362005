//! The sounds of a drum kit: General MIDI's (keys 35 to 81) and those that its level 2 adds.

use super::Pitch;
use crate::names::alike;

macro_rules! drums {
    ($($constant:ident $name:literal $key:literal,)*) => {
        $(
            #[doc = concat!("`", $name, "`, key ", $key, ".")]
            pub const $constant: Pitch = Pitch::from_key($key);
        )*
        const NAMES: &[(&str, u8)] = &[$(($name, $key)),*];
    };
}

// The short names come first, so that `name` prefers them.
drums! {
    KICK "kick" 36,
    SNARE "snare" 38,
    CLAP "clap" 39,
    HAT "hat" 42,
    OPEN_HAT "open-hat" 46,
    CRASH "crash" 49,
    RIDE "ride" 51,
    HIGH_Q "high-q" 27,
    SLAP "slap" 28,
    SCRATCH_PUSH "scratch-push" 29,
    SCRATCH_PULL "scratch-pull" 30,
    STICKS "sticks" 31,
    SQUARE_CLICK "square-click" 32,
    METRONOME_CLICK "metronome-click" 33,
    METRONOME_BELL "metronome-bell" 34,
    ACOUSTIC_BASS_DRUM "acoustic-bass-drum" 35,
    BASS_DRUM_1 "bass-drum-1" 36,
    SIDE_STICK "side-stick" 37,
    ACOUSTIC_SNARE "acoustic-snare" 38,
    HAND_CLAP "hand-clap" 39,
    ELECTRIC_SNARE "electric-snare" 40,
    LOW_FLOOR_TOM "low-floor-tom" 41,
    CLOSED_HI_HAT "closed-hi-hat" 42,
    HIGH_FLOOR_TOM "high-floor-tom" 43,
    PEDAL_HI_HAT "pedal-hi-hat" 44,
    LOW_TOM "low-tom" 45,
    OPEN_HI_HAT "open-hi-hat" 46,
    LOW_MID_TOM "low-mid-tom" 47,
    HI_MID_TOM "hi-mid-tom" 48,
    CRASH_CYMBAL_1 "crash-cymbal-1" 49,
    HIGH_TOM "high-tom" 50,
    RIDE_CYMBAL_1 "ride-cymbal-1" 51,
    CHINESE_CYMBAL "chinese-cymbal" 52,
    RIDE_BELL "ride-bell" 53,
    TAMBOURINE "tambourine" 54,
    SPLASH_CYMBAL "splash-cymbal" 55,
    COWBELL "cowbell" 56,
    CRASH_CYMBAL_2 "crash-cymbal-2" 57,
    VIBRASLAP "vibraslap" 58,
    RIDE_CYMBAL_2 "ride-cymbal-2" 59,
    HI_BONGO "hi-bongo" 60,
    LOW_BONGO "low-bongo" 61,
    MUTE_HI_CONGA "mute-hi-conga" 62,
    OPEN_HI_CONGA "open-hi-conga" 63,
    LOW_CONGA "low-conga" 64,
    HIGH_TIMBALE "high-timbale" 65,
    LOW_TIMBALE "low-timbale" 66,
    HIGH_AGOGO "high-agogo" 67,
    LOW_AGOGO "low-agogo" 68,
    CABASA "cabasa" 69,
    MARACAS "maracas" 70,
    SHORT_WHISTLE "short-whistle" 71,
    LONG_WHISTLE "long-whistle" 72,
    SHORT_GUIRO "short-guiro" 73,
    LONG_GUIRO "long-guiro" 74,
    CLAVES "claves" 75,
    HI_WOOD_BLOCK "hi-wood-block" 76,
    LOW_WOOD_BLOCK "low-wood-block" 77,
    MUTE_CUICA "mute-cuica" 78,
    OPEN_CUICA "open-cuica" 79,
    MUTE_TRIANGLE "mute-triangle" 80,
    OPEN_TRIANGLE "open-triangle" 81,
    SHAKER "shaker" 82,
    JINGLE_BELL "jingle-bell" 83,
    BELL_TREE "bell-tree" 84,
    CASTANETS "castanets" 85,
    MUTE_SURDO "mute-surdo" 86,
    OPEN_SURDO "open-surdo" 87,
}

/// Other names that are read.
const ALIASES: &[(&str, u8)] = &[
    ("bass-drum", 36),
    ("kick-drum", 36),
    ("rim", 37),
    ("snare-drum", 38),
    ("hi-hat", 42),
    ("closed-hat", 42),
    ("pedal-hat", 44),
    ("mid-tom", 47),
    ("high-mid-tom", 48),
    ("crash-cymbal", 49),
    ("ride-cymbal", 51),
    ("china", 52),
    ("splash", 55),
    ("high-bongo", 60),
    ("mute-high-conga", 62),
    ("open-high-conga", 63),
    ("high-wood-block", 76),
    ("triangle", 81),
];

/// Each drum's name and key: the short names, then the standard ones by key.
#[doc(hidden)]
pub fn names() -> impl Iterator<Item = (&'static str, u8)> + Clone {
    NAMES.iter().copied()
}

/// The key of the drum with this name.
#[doc(hidden)]
pub fn key(name: &str) -> Option<u8> {
    NAMES.iter().chain(ALIASES).find(|(known, _)| alike(known, name)).map(|&(_, key)| key)
}

/// The shortest usual name of the drum at `key`, such as `kick`.
#[doc(hidden)]
pub fn name(key: u8) -> Option<&'static str> {
    names().find(|&(_, known)| known == key).map(|(name, _)| name)
}

/// General MIDI's name for the drum at `key`, such as `bass-drum-1`.
#[doc(hidden)]
pub fn standard_name(key: u8) -> Option<&'static str> {
    NAMES.iter().rfind(|&&(_, known)| known == key).map(|&(name, _)| name)
}
