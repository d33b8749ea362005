//! Where each sound of a drum kit stands on the staff.

use super::tone::Tone;

/// The steps of a treble staff's lines and spaces, which the percussion clef shares.
const D4: i8 = 29;
const E4: i8 = 30;
const F4: i8 = 31;
const G4: i8 = 32;
const A4: i8 = 33;
/// The middle line.
pub(crate) const B4: i8 = 34;
const C5: i8 = 35;
const D5: i8 = 36;
const E5: i8 = 37;
const F5: i8 = 38;
const G5: i8 = 39;
const A5: i8 = 40;
const B5: i8 = 41;
const C6: i8 = 42;

/// The step and MusicXML notehead of a key. Drums have plain heads, and cymbals crosses.
fn place(key: u8) -> (i8, Option<&'static str>) {
    let (step, head) = match key {
        35 => return (E4, None),
        36 => return (F4, None),
        38 => return (C5, None),
        41 => return (G4, None),
        43 => return (A4, None),
        45 => return (B4, None),
        47 => return (D5, None),
        48 => return (E5, None),
        50 => return (F5, None),
        37 => (C5, "x"),
        39 => (B4, "x"),
        40 => (C5, "slashed"),
        42 => (G5, "x"),
        44 => (D4, "x"),
        46 => (G5, "circle-x"),
        49 => (A5, "x"),
        51 => (F5, "x"),
        52 => (C6, "circle-x"),
        53 => (F5, "diamond"),
        54 => (D5, "diamond"),
        55 => (C6, "x"),
        56 => (E5, "triangle"),
        57 => (B5, "x"),
        59 => (D5, "x"),
        // Hand drums, high to low.
        60..=66 => ([F5, D5, C5, B4, A4, G4, F4][usize::from(key - 60)], "triangle"),
        // The rest have no customary place; each takes a step and a head of its own.
        67..=77 => (A5 - (key - 67) as i8, "inverted triangle"),
        78..=87 => (A5 - (key - 78) as i8, "square"),
        58 => (A5, "diamond"),
        _ => (D4 + (key % 13) as i8, "slash"),
    };
    (step, Some(head))
}

pub(crate) fn tone(key: u8) -> Tone {
    Tone { step: place(key).0, quarters: 0, cents: 0, drum: Some(key) }
}

pub(crate) fn notehead(key: u8) -> Option<&'static str> {
    place(key).1
}

/// Whether the sound is played with a pedal.
pub(crate) fn is_for_feet(key: u8) -> bool {
    matches!(key, 35 | 36 | 44)
}

/// The step of each key that a block or a drum of no definite pitch plays; `keys` has a bit for
/// each. They stand as under a treble clef if they fit there, and else in order around the middle.
pub(crate) fn block_steps(keys: u128) -> [i8; 128] {
    let used = || (0..128).filter(move |key| keys >> key & 1 == 1);
    let fits = used().all(|key| (60..=81).contains(&key) && Tone::of_key(key as u8).quarters == 0);
    let count = keys.count_ones() as i32;
    let gap = if count <= 5 { 2 } else { 1 };
    let mut steps = [B4; 128];
    for (rank, key) in (0..).zip(used()) {
        let spread = i32::from(B4) + gap * (2 * rank + 1 - count) / 2;
        let treble = Tone::of_key(key as u8).step;
        steps[key] = if fits { treble } else { spread.clamp(14, 55) as i8 };
    }
    steps
}

/// Whether a drummer knows the sound from its place and head, with no label.
pub(crate) fn is_customary(key: u8) -> bool {
    matches!(key, 35..=38 | 41..=51)
}

/// What a player calls the sound.
pub(crate) fn name(key: u8) -> String {
    let name = ordinate_score::drums::standard_name(key);
    name.map_or_else(|| format!("key {key}"), |name| name.replace('-', " "))
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_two_sounds_of_the_kit_look_alike() {
        let looks: std::collections::BTreeSet<_> = (27..=87).map(super::place).collect();
        assert_eq!(looks.len(), 61);
    }
}
