//! One value: through each parser, and in the place of a spec that the first byte picks.
#![no_main]

use std::fmt::{Debug, Display};
use std::str::FromStr;

use ordinate::prelude::*;
use ordinate_fuzz::{accepted, escaped, try_spec};

/// Each stretch between two `$` is a place for the value.
const SPEC: &str = r#"<score length="$4$" seed="$1$" title="$$">
<tempo bpm="$90$" beat="$1/4$"/><meter signature="$3/4$" pickup="$1/8$"/>
<meter signature="5/8" at="$bar 3$"/><key name="$F minor$" at="$0$"/><marker text="$A$" at="$1$"/>
<contour name="c" loop="$true$"><segment from="$0$" to="$1$" origin="$50$" goal="$70$" curve="$spline$"/></contour>
<scale name="s" root="$C4$" steps="$2 1$"/><scale name="r" ratios="$3/2 2$"/>
<phrase name="p"><notes pitches="$C4 D4$" durations="$1/8$" velocities="$p f$"/></phrase>
<voice name="$A$" instrument="$flute$" at="$0$" swing="$2/3$" swing-unit="$1/8$" clef="$bass$">
<control name="$pan$" value="$@c$"/>
<note pitch="$C4$" duration="$1/4$" velocity="$mf$" gate="$1$" glide="$1$" articulation="$accent$"/>
<play phrase="$@p$" rotate="$1/8$" invert="$D4$" degrees="$1$" scale="$@r$" stretch="$3/2$" length="$1/2$"/>
<generate count="$3$" scale="$@s$" strike="$1$" sustain="$1/4$">
<duration unit="$1/8$" grid="$1/48$"><choice values="$1 2$" weights="$1 1$"/></duration>
<pitch><uniform min="$@c$" max="$C6$"/></pitch></generate></voice></score>"#;

/// If `text` is a `T`, what that prints as reads back the same.
fn reads_back<T: FromStr<Err = ordinate::Error> + Display + Debug + PartialEq>(text: &str) {
    if let Some(value) = accepted(text.parse::<T>()) {
        assert_eq!(value.to_string().parse::<T>().unwrap(), value, "{text:?}");
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&place, text)) = bytes.split_first() else { return };
    let text = &*String::from_utf8_lossy(text);
    reads_back::<Ratio>(text);
    reads_back::<Pitch>(text);
    reads_back::<Meter>(text);
    reads_back::<Key>(text);
    reads_back::<Instrument>(text);
    accepted(text.parse::<Scale>());
    accepted(text.parse::<Table>());

    let mut pieces: Vec<&str> = SPEC.split('$').collect();
    let (value, places) = (escaped(text), pieces.len() / 2);
    pieces[usize::from(place) % places * 2 + 1] = &value;
    try_spec(pieces.concat().as_bytes());
});
