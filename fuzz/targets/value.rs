//! One value: through the parser, and in the place of a spec, that the first byte picks.
#![no_main]

use ordinate::prelude::*;
use ordinate_fuzz::{Share, accepted, escaped, reads_back, try_spec};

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
<pitch><uniform min="$@c$" max="$C6$"/></pitch></generate>
<generate count="2" scale="@v" marks="$trill$" grace="$D5$" lyrics="$A- ve$" text="$dolce$" shift="$5$">
<strike><sieve formula="$2@0$"/></strike></generate></voice><scale name="v" sieve="$3@0$"/></score>"#;

fn try_sieve(formula: &str) {
    let Some(sieve) = reads_back::<Sieve>(formula) else { return };
    for number in [i64::MIN, -7, 0, 1, 12] {
        if let Some(later) = sieve.period().and_then(|period| number.checked_add(period)) {
            assert_eq!(sieve.contains(number), sieve.contains(later), "{number} and {later}");
        }
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&place, text)) = bytes.split_first() else { return };
    let text = &*String::from_utf8_lossy(text);
    match place % 8 {
        0 => _ = reads_back::<Ratio>(text),
        1 => _ = reads_back::<Pitch>(text),
        2 => _ = reads_back::<Meter>(text),
        3 => _ = reads_back::<Key>(text),
        4 => _ = reads_back::<Instrument>(text),
        5 => _ = accepted(text.parse::<Scale>()),
        6 => _ = accepted(text.parse::<Table>()),
        _ => try_sieve(text),
    }
    if Share::of(bytes).one_in(8) {
        let mut pieces: Vec<&str> = SPEC.split('$').collect();
        let (value, places) = (escaped(text), pieces.len() / 2);
        pieces[usize::from(place) % places * 2 + 1] = &value;
        try_spec(pieces.concat().as_bytes());
    }
});
