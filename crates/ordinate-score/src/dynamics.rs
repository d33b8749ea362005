//! The dynamic marks, as velocities from 1 to 127.

use std::fmt;

/// A dynamic mark, such as [`MF`]. It stands wherever a velocity does, but never for a pitch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Dynamic(&'static str, u8);

impl Dynamic {
    /// Its velocity.
    pub const fn velocity(self) -> u8 {
        self.1
    }

    const fn mark(self) -> (&'static str, u8) {
        (self.0, self.1)
    }
}

impl fmt::Display for Dynamic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.0)
    }
}

impl From<Dynamic> for i64 {
    fn from(dynamic: Dynamic) -> Self {
        dynamic.1.into()
    }
}

/// Softer than [`PPP`].
pub const PPPP: Dynamic = Dynamic("pppp", 8);
/// Pianississimo.
pub const PPP: Dynamic = Dynamic("ppp", 16);
/// Pianissimo.
pub const PP: Dynamic = Dynamic("pp", 33);
/// Piano.
pub const P: Dynamic = Dynamic("p", 49);
/// Mezzo piano.
pub const MP: Dynamic = Dynamic("mp", 64);
/// Mezzo forte: the velocity of a note that is given none.
pub const MF: Dynamic = Dynamic("mf", 80);
/// Forte.
pub const F: Dynamic = Dynamic("f", 96);
/// Fortissimo.
pub const FF: Dynamic = Dynamic("ff", 112);
/// Fortississimo.
pub const FFF: Dynamic = Dynamic("fff", 126);
/// Louder than [`FFF`], and the loudest velocity.
pub const FFFF: Dynamic = Dynamic("ffff", 127);

/// Each mark's name and velocity, softest first.
#[doc(hidden)]
pub const ALL_MARKS: [(&str, u8); 10] = {
    let [ppp, pp, p, mp, mf, f, ff, fff] = MARKS;
    [PPPP.mark(), ppp, pp, p, mp, mf, f, ff, fff, FFFF.mark()]
};

/// The evenly spaced marks, `ppp` to `fff`, which can stand for a computed velocity.
#[doc(hidden)]
pub const MARKS: [(&str, u8); 8] =
    [PPP.mark(), PP.mark(), P.mark(), MP.mark(), MF.mark(), F.mark(), FF.mark(), FFF.mark()];

/// The velocity of a mark from `pppp` to `ffff`, in any letter case.
#[doc(hidden)]
pub fn dynamic(name: &str) -> Option<u8> {
    let name = name.trim();
    ALL_MARKS
        .iter()
        .find(|(mark, _)| mark.eq_ignore_ascii_case(name))
        .map(|&(_, velocity)| velocity)
}
