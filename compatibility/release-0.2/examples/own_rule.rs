//! Rules of one's own, beside built-in ones: a descant over a ground bass that turns back after
//! each leap, and is consonant on the strong beats.
//!
//! `cargo run --example own_rule`

use ordinate::prelude::*;

fn main() -> ordinate::Result<()> {
    compose()?.save("own_rule.musicxml")
}

/// After more than a third, the line goes back by step.
fn recovers(line: &Line) -> bool {
    match (line.motion(1), line.motion(0)) {
        (Some(leap), Some(next)) if leap.abs() > 4.0 => leap * next < 0.0 && next.abs() <= 2.0,
        _ => true,
    }
}

/// A note that starts with one of the bass makes a third, a fifth, a sixth or an octave with it.
fn is_consonant_on_the_beat(line: &Line) -> bool {
    let consonant =
        |bass: &Pitch| [0, 3, 4, 7, 8, 9].contains(&((line.pitch().key() - bass.key()) % 12));
    !(line.time() * 2).is_integer() || line.sounding("Bass").iter().all(consonant)
}

pub(crate) fn compose() -> ordinate::Result<Score> {
    let ground = phrase("ground").then(notes("D3 A2 B2 F#2 G2 D2 G2 A2").durations([r(1, 2)]));
    let bass = voice("Bass").instrument("cello").then(play(ground).repeat(4)).then(note(D2, 1));
    let quickening = contour().segment(12, 0, 6).to(16, 1);
    let descant = generate()
        .length(16)
        .scale("D major")
        .duration(choice("1/2 [1/4 1/4] [1/4 1/8 1/8] [1/8 1/8 1/8 1/8]").weights((
            1,
            2,
            &quickening,
            &quickening,
        )))
        .pitch(uniform(D4, B5).driver(brownian(0.12)))
        .rule(leap(7))
        .rule(fresh(1))
        .rule(end([Cs5, E5]))
        .rule(rule("recovers", recovers))
        .rule(rule("consonant on the beat", is_consonant_on_the_beat).with("Bass"));
    let violin = voice("Violin").instrument("violin").then(descant).then(note(D5, 1));
    piece("Ground").key("D major").tempo(72).voice(violin).voice(bass).render()
}
