//! A script's own loop, with no `Piece`: it draws from a transform, and pushes notes into a `Score`.
//!
//! Twelve pendulums swing 20 to 31 times in the same span. They start together, drift through waves
//! and scatter, and meet again exactly, since time is a ratio.
//!
//! `cargo run --example own_loop`

use ordinate::prelude::*;

const SPAN: i64 = 30;

fn main() -> ordinate::Result<()> {
    compose()?.save("own_loop.wav")
}

pub(crate) fn compose() -> ordinate::Result<Score> {
    let scale: Scale = "A2 minor-pentatonic".parse()?;
    let mut touch = draws(normal(MP, 8).min(PP).max(F), 1)?;
    let mut harp = Part::new("Harp").with_instrument("harp".parse()?);
    for pendulum in 0..12 {
        let swings = 20 + pendulum;
        let period = r(SPAN, swings);
        for swing in 0..=swings {
            let note = Note::new(period * swing, period, scale.pitch_of(pendulum)?)?;
            harp.push(note.with_velocity(touch.number()?.round() as i64)?)?;
        }
    }
    Score::new("Pendulums").with_part(harp)
}
