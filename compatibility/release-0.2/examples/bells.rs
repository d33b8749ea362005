//! Iterators and closures as sources: a melody that grows by one step each phrase, shadowed by
//! the nearest note of one triad, as in tintinnabuli music.
//!
//! `cargo run --example bells`

use ordinate::prelude::*;

const PHRASES: i64 = 8;

fn main() -> ordinate::Result<()> {
    compose()?.save("bells.mid")
}

/// The degrees of the melody. Each phrase starts further from home, above or below, and walks back.
fn melody() -> impl Iterator<Item = i64> + Clone {
    (1..=PHRASES).flat_map(|reach| {
        let side = if reach % 2 == 0 { -1 } else { 1 };
        (0..=reach).rev().map(move |distance| side * distance)
    })
}

/// The nearest degree of the tonic triad below `degree`.
fn bell_below(degree: i64) -> i64 {
    let is_in_triad = |degree: &i64| [0, 2, 4].contains(&degree.rem_euclid(7));
    (degree - 3..degree).rev().find(is_in_triad).unwrap_or(degree)
}

pub(crate) fn compose() -> ordinate::Result<Score> {
    let lengths = || melody().map(|degree| if degree == 0 { r(3, 2) } else { r(1, 2) });
    let line = || generate().count(melody().count() as u64).duration(lengths());
    // Louder the further it is from home, and over the whole piece an arch.
    let arch = |time: f64| 1.0 - (time / 15.0 - 1.0).abs();
    let touch = of_step(move |step| {
        let distance = step.degree().unwrap_or(0).abs() as f64;
        40.0 + 3.0 * distance + 30.0 * arch(step.time().to_f64())
    });
    let violin = line().scale("A4 minor").degree(melody()).velocity(touch);
    let bells = line().scale("A3 minor").degree(melody().map(bell_below)).velocity(P);
    piece("Bells")
        .tempo(96)
        .meter("3/2")
        .voice(voice("Violin").instrument("violin").then(violin))
        .voice(voice("Piano").then(bells).then(note([A1, A2], 3).velocity(PP)))
        .render()
}
