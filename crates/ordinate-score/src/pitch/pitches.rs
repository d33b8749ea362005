//! A constant for each named pitch from `C0` to `G9`. `Cs4` is C♯4 and `Db4` is D♭4.

#![allow(non_upper_case_globals, reason = "a flat is a lower-case b")]

use super::{MICRO, Pitch, Spelling};

const fn named(fifths: i8, octave: i32) -> Pitch {
    let spelling = Spelling::from_fifths(fifths).unwrap();
    Pitch::spelled((12 * (octave + 1) + spelling.semitones()) * MICRO, Some(spelling))
}

/// Each row is a place on the line of fifths, and the constants with that name by octave.
macro_rules! pitches {
    ($($text:literal $fifths:literal: $($name:ident $octave:literal)*;)*) => {$($(
        #[doc = concat!($text, $octave, ".")]
        pub const $name: Pitch = named($fifths, $octave);
    )*)*};
}

pitches! {
    "F♭" -8: Fb0 0 Fb1 1 Fb2 2 Fb3 3 Fb4 4 Fb5 5 Fb6 6 Fb7 7 Fb8 8 Fb9 9;
    "C♭" -7: Cb0 0 Cb1 1 Cb2 2 Cb3 3 Cb4 4 Cb5 5 Cb6 6 Cb7 7 Cb8 8 Cb9 9;
    "G♭" -6: Gb0 0 Gb1 1 Gb2 2 Gb3 3 Gb4 4 Gb5 5 Gb6 6 Gb7 7 Gb8 8 Gb9 9;
    "D♭" -5: Db0 0 Db1 1 Db2 2 Db3 3 Db4 4 Db5 5 Db6 6 Db7 7 Db8 8 Db9 9;
    "A♭" -4: Ab0 0 Ab1 1 Ab2 2 Ab3 3 Ab4 4 Ab5 5 Ab6 6 Ab7 7 Ab8 8;
    "E♭" -3: Eb0 0 Eb1 1 Eb2 2 Eb3 3 Eb4 4 Eb5 5 Eb6 6 Eb7 7 Eb8 8 Eb9 9;
    "B♭" -2: Bb0 0 Bb1 1 Bb2 2 Bb3 3 Bb4 4 Bb5 5 Bb6 6 Bb7 7 Bb8 8;
    "F" -1: F0 0 F1 1 F2 2 F3 3 F4 4 F5 5 F6 6 F7 7 F8 8 F9 9;
    "C" 0: C0 0 C1 1 C2 2 C3 3 C4 4 C5 5 C6 6 C7 7 C8 8 C9 9;
    "G" 1: G0 0 G1 1 G2 2 G3 3 G4 4 G5 5 G6 6 G7 7 G8 8 G9 9;
    "D" 2: D0 0 D1 1 D2 2 D3 3 D4 4 D5 5 D6 6 D7 7 D8 8 D9 9;
    "A" 3: A0 0 A1 1 A2 2 A3 3 A4 4 A5 5 A6 6 A7 7 A8 8;
    "E" 4: E0 0 E1 1 E2 2 E3 3 E4 4 E5 5 E6 6 E7 7 E8 8 E9 9;
    "B" 5: B0 0 B1 1 B2 2 B3 3 B4 4 B5 5 B6 6 B7 7 B8 8;
    "F♯" 6: Fs0 0 Fs1 1 Fs2 2 Fs3 3 Fs4 4 Fs5 5 Fs6 6 Fs7 7 Fs8 8 Fs9 9;
    "C♯" 7: Cs0 0 Cs1 1 Cs2 2 Cs3 3 Cs4 4 Cs5 5 Cs6 6 Cs7 7 Cs8 8 Cs9 9;
    "G♯" 8: Gs0 0 Gs1 1 Gs2 2 Gs3 3 Gs4 4 Gs5 5 Gs6 6 Gs7 7 Gs8 8;
    "D♯" 9: Ds0 0 Ds1 1 Ds2 2 Ds3 3 Ds4 4 Ds5 5 Ds6 6 Ds7 7 Ds8 8 Ds9 9;
    "A♯" 10: As0 0 As1 1 As2 2 As3 3 As4 4 As5 5 As6 6 As7 7 As8 8;
    "E♯" 11: Es0 0 Es1 1 Es2 2 Es3 3 Es4 4 Es5 5 Es6 6 Es7 7 Es8 8 Es9 9;
    "B♯" 12: Bs0 0 Bs1 1 Bs2 2 Bs3 3 Bs4 4 Bs5 5 Bs6 6 Bs7 7 Bs8 8;
}
