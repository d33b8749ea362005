//! The piece in `scores/first.xml`, as a script. The two give the same bytes.
//!
//! `cargo run --example first`

use ordinate::prelude::*;

fn main() -> ordinate::Result<()> {
    compose()?.save("first.mid")
}

pub(crate) fn compose() -> ordinate::Result<Score> {
    let floor = contour().segment(9, D4, A5).curve(Curve::Spline).to(12, D5);
    let figures = choice("[1/8 1/8] [1/12 1/12 1/12] [1/20 1/20 1/20 1/20 1/20] 1/4 1/2");
    let air = generate()
        .scale("D dorian")
        .duration(figures.weights([4, 3, 1, 2, 1]))
        .pitch(uniform("@floor", D6).driver(brownian(0.15)))
        .velocity(contour().segment(9, P, F).to(12, PP));
    let flute = voice("Flute").instrument("flute").then(rest(r(3, 4))).then(air);

    let bass = generate()
        .length(9)
        .scale("D2 dorian")
        .unit(r(1, 4))
        .duration(binomial(3, 0.5).offset(1))
        .degree(poisson(4))
        .velocity(MP);
    let cello = voice("Cello")
        .instrument("cello")
        .then(notes("D2 A2 [D3 A3]").durations([r(3, 4)]))
        .then(bass)
        .then(note([D2, A2], r(3, 4)).velocity(P));

    piece("Rising Air")
        .seed(7)
        .length(12)
        .meter("3/4")
        .key("A minor")
        .tempo(contour().segment(9, 72, 108).to(12, 60))
        .define("floor", floor)
        .voice(flute)
        .voice(cello)
        .render()
}
