//! The dynamic marks, as velocities from 1 to 127.

/// Pianississimo.
pub const PPP: u8 = 16;
/// Pianissimo.
pub const PP: u8 = 33;
/// Piano.
pub const P: u8 = 49;
/// Mezzo piano.
pub const MP: u8 = 64;
/// Mezzo forte: the velocity of a note that is given none.
pub const MF: u8 = 80;
/// Forte.
pub const F: u8 = 96;
/// Fortissimo.
pub const FF: u8 = 112;
/// Fortississimo.
pub const FFF: u8 = 126;

/// Each mark's name and velocity, softest first.
#[doc(hidden)]
pub const MARKS: [(&str, u8); 8] = [
    ("ppp", PPP),
    ("pp", PP),
    ("p", P),
    ("mp", MP),
    ("mf", MF),
    ("f", F),
    ("ff", FF),
    ("fff", FFF),
];

/// The velocity of a mark from `ppp` to `fff`, in any letter case.
pub fn dynamic(name: &str) -> Option<u8> {
    let name = name.trim();
    MARKS.iter().find(|(mark, _)| mark.eq_ignore_ascii_case(name)).map(|&(_, velocity)| velocity)
}
