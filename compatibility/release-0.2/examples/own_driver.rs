//! A driver of one's own: the Lorenz attractor orders the pitches and the touch of a vibraphone.
//!
//! The line circles one register, and now and then swings over to the other. A driver decides only
//! the order of values, so the same one works under any transform.
//!
//! `cargo run --example own_driver`

use ordinate::prelude::*;

#[derive(Clone)]
struct Lorenz {
    point: [f64; 3],
    /// Which of the three coordinates is heard.
    axis: usize,
}

impl Lorenz {
    fn along(axis: usize) -> Self {
        Self { point: [-8.0, 8.0, 27.0], axis }
    }
}

impl Driver for Lorenz {
    fn next(&mut self, stream: &mut Stream, step: &Step) -> f64 {
        if step.number() == 0 {
            // The smallest nudge is enough to give each seed a path of its own.
            self.point[0] += stream.uniform();
        }
        for _ in 0..20 {
            let [x, y, z] = self.point;
            let flow = [10.0 * (y - x), x * (28.0 - z) - y, x * y - z * 8.0 / 3.0];
            self.point = [0, 1, 2].map(|axis| self.point[axis] + 0.005 * flow[axis]);
        }
        let (low, high) = [(-22.0, 22.0), (-30.0, 30.0), (0.0, 55.0)][self.axis];
        ((self.point[self.axis] - low) / (high - low)).clamp(0.0, 1.0)
    }
}

fn main() -> ordinate::Result<()> {
    compose()?.save("own_driver.mid")
}

pub(crate) fn compose() -> ordinate::Result<Score> {
    let orbit = generate()
        .length(bars(24))
        .duration(r(1, 16))
        .sustain(r(1, 8))
        .scale("F lydian")
        .pitch(uniform(F3, F6).driver(Lorenz::along(0)))
        .velocity(uniform(PP, FF).driver(Lorenz::along(2)));
    let vibraphone =
        voice("Vibraphone").instrument("vibraphone").then(orbit).then(note([F3, C4, G4, E5], 2));
    piece("Attractor").tempo(88).voice(vibraphone).render()
}
