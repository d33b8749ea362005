//! Voicings: the ways to lay a chord out, and the choice among them.

use std::fmt;
use std::str::FromStr;

use ordinate_report::{Error, Result};

use super::chord::{Chord, OCTAVE, Role, Tone};
use crate::Pitch;
use crate::names::{alike, unknown};

/// A way to lay a chord out. Each function gives pitches from the lowest up, spelled as the chord
/// spells them, and none for silence.
///
/// A set has no third or seventh, so [`Shell`](Self::Shell) and [`Rootless`](Self::Rootless) voice it
/// as [`Close`](Self::Close) does. One of seven tones, such as a mode, is read in thirds.
///
/// ```
/// # use ordinate_score as ordinate;
/// use ordinate::pitches::*;
/// use ordinate::theory::Voicing;
///
/// let two = Voicing::Rootless.near(&"Dm7".parse()?, F3);
/// let five = Voicing::Rootless.after(&"G13".parse()?, F3, &two);
/// assert_eq!(two, [F3, A3, C4, E4]);
/// assert_eq!(five, [F3, A3, B3, E4]);
/// # Ok::<(), ordinate_report::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Voicing {
    /// The chord within an octave, in any inversion. A tension takes the place of a perfect fifth,
    /// or else of the root. Where both are taken, a natural ninth or eleventh gives way.
    #[default]
    Close,
    /// The close voicing with its second-lowest note an octave up.
    Open,
    /// The close voicing with its second-highest note an octave down.
    Drop2,
    /// The root, and above it the third and the seventh (else the sixth, else the fifth) in either
    /// order.
    Shell,
    /// The third, the fifth or a written thirteenth, the seventh or sixth, and the ninth, as the
    /// chord alters them, within an octave and in any inversion.
    Rootless,
}

impl Voicing {
    /// Every voicing.
    pub const ALL: &[Self] = &[Self::Close, Self::Open, Self::Drop2, Self::Shell, Self::Rootless];

    /// Its name in a spec.
    pub fn name(self) -> &'static str {
        match self {
            Self::Close => "close",
            Self::Open => "open",
            Self::Drop2 => "drop2",
            Self::Shell => "shell",
            Self::Rootless => "rootless",
        }
    }

    /// The voicing whose top note is the highest at or below `top`.
    ///
    /// ```
    /// # use ordinate_score::{pitches::*, theory::Voicing};
    /// assert_eq!(Voicing::Drop2.under(&"Cmaj7".parse()?, F5), [C4, G4, B4, E5]);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    pub fn under(self, chord: &Chord, top: Pitch) -> Vec<Pitch> {
        let shapes = self.shapes(chord);
        let placed = shapes.iter().map(|notes| {
            let room = top.micro().saturating_sub(notes[notes.len() - 1].micro());
            Placed { notes, rise: room - room.rem_euclid(OCTAVE) }
        });
        placed.max_by_key(|it| it.micros().next_back()).map(Placed::pitches).unwrap_or_default()
    }

    /// The voicing whose lowest note is nearest to `anchor`; of two, the lower.
    ///
    /// ```
    /// # use ordinate_score::{pitches::*, theory::Voicing};
    /// assert_eq!(Voicing::Close.near(&"F".parse()?, C4), [C4, F4, A4]);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    pub fn near(self, chord: &Chord, anchor: Pitch) -> Vec<Pitch> {
        self.after(chord, anchor, &[])
    }

    /// The voicing that moves least from `before`, among those whose lowest note is within 12
    /// semitones of `anchor`. Movement is the sum of semitones, lowest note to lowest and so on up;
    /// of two that move alike, it is the lower. With nothing before, it is [`near`](Self::near).
    ///
    /// ```
    /// # use ordinate_score::{pitches::*, theory::Voicing};
    /// assert_eq!(Voicing::Close.after(&"G".parse()?, C4, &[C4, E4, G4]), [B3, D4, G4]);
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    pub fn after(self, chord: &Chord, anchor: Pitch, before: &[Pitch]) -> Vec<Pitch> {
        let shapes = self.shapes(chord);
        let best = shapes.around(anchor).min_by_key(|placed| placed.rank(anchor, before));
        best.map(Placed::pitches).unwrap_or_default()
    }

    /// All that [`after`](Self::after) chooses among, from the best to the worst.
    ///
    /// ```
    /// # use ordinate_score::{pitches::*, theory::Voicing};
    /// let all = Voicing::Close.candidates(&"G".parse()?, C4, &[C4, E4, G4]);
    /// assert_eq!((all.len(), &all[1]), (6, &vec![D4, G4, B4]));
    /// # Ok::<(), ordinate_report::Error>(())
    /// ```
    pub fn candidates(self, chord: &Chord, anchor: Pitch, before: &[Pitch]) -> Vec<Vec<Pitch>> {
        let shapes = self.shapes(chord);
        let mut placed: Vec<Placed> = shapes.around(anchor).collect();
        placed.sort_by_cached_key(|placed| placed.rank(anchor, before));
        placed.into_iter().map(Placed::pitches).collect()
    }

    fn shapes(self, chord: &Chord) -> Shapes {
        let in_thirds = matches!(self, Self::Shell | Self::Rootless).then(|| in_thirds(chord));
        match (self, in_thirds.flatten()) {
            (Self::Shell, Some(tones)) => Shapes::of_shell(&tones),
            (_, Some(tones)) => Shapes::of_inversions(rootless(&tones), self),
            _ => Shapes::of_inversions(close(chord), self),
        }
    }
}

/// Every form of one chord in one voicing, each in some octave and from its lowest note up.
struct Shapes {
    notes: Vec<Pitch>,
    size: usize,
}

/// A shape, moved up by `rise` millionths of a semitone.
#[derive(Clone, Copy)]
struct Placed<'a> {
    notes: &'a [Pitch],
    rise: i32,
}

impl Shapes {
    fn of_inversions(mut tones: Vec<Tone>, voicing: Voicing) -> Self {
        tones.sort_by_key(|tone| tone.class);
        tones.dedup_by_key(|tone| tone.class);
        let size = tones.len();
        let mut notes = Vec::with_capacity(size * size);
        for lowest in 0..size {
            let pitch = |tone: &Tone, octave| Pitch::spelled(tone.class + octave, tone.spelling);
            notes.extend(tones[lowest..].iter().map(|tone| pitch(tone, 0)));
            notes.extend(tones[..lowest].iter().map(|tone| pitch(tone, OCTAVE)));
            let shape = &mut notes[lowest * size..];
            match voicing {
                Voicing::Open if size > 1 => {
                    shape[1] = raised(shape[1], OCTAVE);
                    shape[1..].rotate_left(1);
                }
                Voicing::Drop2 if size > 1 => {
                    shape[size - 2] = raised(shape[size - 2], -OCTAVE);
                    shape[..size - 1].rotate_right(1);
                }
                _ => {}
            }
        }
        Self { notes, size }
    }

    fn of_shell(tones: &[Tone]) -> Self {
        let upper =
            [&[Role::Third, Role::Suspension][..], &[Role::Seventh, Role::Sixth, Role::Fifth]];
        let [third, seventh] = upper.map(|roles| first_of(tones, roles));
        let root = first_of(tones, &[Role::Root]);
        let mut notes: Vec<Pitch> = Vec::with_capacity(6);
        for order in [[root, third, seventh], [root, seventh, third]] {
            let mut floor = Pitch::from_micro(0);
            for tone in order.into_iter().flatten() {
                floor = tone.at_or_above(floor);
                notes.push(floor);
            }
        }
        let size = notes.len() / 2;
        notes.truncate(if size < 3 { size } else { 2 * size });
        Self { notes, size }
    }

    fn iter(&self) -> impl Iterator<Item = &[Pitch]> {
        self.notes.chunks_exact(self.size.max(1))
    }

    /// Each shape, in each octave that puts its lowest note within an octave of `anchor`.
    fn around(&self, anchor: Pitch) -> impl Iterator<Item = Placed<'_>> {
        self.iter().flat_map(move |notes| {
            let to_floor = anchor.micro() - OCTAVE - notes[0].micro();
            let rise = to_floor + (-to_floor).rem_euclid(OCTAVE);
            let octaves = if rise == to_floor { 3 } else { 2 };
            (0..octaves).map(move |octave| Placed { notes, rise: rise + octave * OCTAVE })
        })
    }
}

impl Placed<'_> {
    fn micros(&self) -> impl DoubleEndedIterator<Item = i32> {
        self.notes.iter().map(|note| note.micro() + self.rise)
    }

    /// Its movement, then its lowest and highest notes: the least is the best.
    fn rank(&self, anchor: Pitch, before: &[Pitch]) -> (u64, Option<i32>, Option<i32>) {
        let before = if before.is_empty() { &[anchor] } else { before };
        let moves =
            self.micros().zip(before).map(|(to, from)| u64::from(to.abs_diff(from.micro())));
        (moves.sum(), self.micros().next(), self.micros().next_back())
    }

    fn pitches(self) -> Vec<Pitch> {
        self.notes.iter().map(|&note| raised(note, self.rise)).collect()
    }
}

fn raised(pitch: Pitch, micro: i32) -> Pitch {
    Pitch::spelled(pitch.micro() + micro, pitch.spelling())
}

/// The tone with the earliest of `roles` that any has.
fn first_of(tones: &[Tone], roles: &[Role]) -> Option<Tone> {
    roles.iter().find_map(|&role| tones.iter().copied().find(|tone| tone.role == role))
}

fn close(chord: &Chord) -> Vec<Tone> {
    let mut tones = chord.tones().to_vec();
    let size = tones.iter().filter(|tone| !tone.role.is_tension()).count();
    let has_thirteenth = chord.tone(Role::Thirteenth).is_some();
    let is_implied = |role| role == Role::Ninth || role == Role::Eleventh && has_thirteenth;
    for role in [Role::Fifth, Role::Root, Role::Ninth, Role::Eleventh] {
        if tones.len() > size && (!role.is_tension() || is_implied(role)) {
            tones.retain(|tone| tone.role != role || tone.alter != 0);
        }
    }
    tones
}

/// The chord's tones with the roles that they have in a stack of thirds, if it is one.
fn in_thirds(chord: &Chord) -> Option<Vec<Tone>> {
    use Role::*;
    let mut tones = chord.tones().to_vec();
    let root = chord.root()?;
    if chord.tone(Member).is_some() {
        let roles = [Root, Ninth, Third, Member, Fifth, Member, Seventh];
        if tones.len() != roles.len() {
            return None;
        }
        tones.sort_by_key(|tone| (tone.class - root.class).rem_euclid(OCTAVE));
        tones.iter_mut().zip(roles).for_each(|(tone, role)| tone.role = role);
    }
    (tones.len() > 1).then_some(tones)
}

fn rootless(tones: &[Tone]) -> Vec<Tone> {
    let has = |role| first_of(tones, &[role]).is_some();
    let has_altered_fifth = tones.iter().any(|tone| tone.role == Role::Fifth && tone.alter != 0);
    let takes_thirteenth = has(Role::Thirteenth) && !has_altered_fifth;
    let sounds = |tone: &Tone| match tone.role {
        Role::Third | Role::Suspension | Role::Sixth | Role::Seventh | Role::Ninth => true,
        Role::Fifth => !takes_thirteenth,
        Role::Thirteenth => takes_thirteenth,
        _ => false,
    };
    let root = first_of(tones, &[Role::Root]).filter(|_| !has(Role::Ninth));
    let ninth = root.map(|root| root.above(9, 0, Role::Ninth));
    tones.iter().copied().filter(sounds).chain(ninth).collect()
}

impl FromStr for Voicing {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let found = Self::ALL.iter().copied().find(|voicing| alike(voicing.name(), text));
        found.ok_or_else(|| unknown("voicing", text, Self::ALL.iter().map(|it| it.name())))
    }
}

impl fmt::Display for Voicing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
