//! Repeats, endings and jumps.

use super::*;

/// Markup for bars such as `[: A | 1. B :] | 2. C Fine`, in which a letter is a whole note.
fn form(short: &str) -> String {
    let barline = |side: &str, sign: String| format!("<barline location='{side}'>{sign}</barline>");
    let sign = |sign: &str| match sign {
        "|" => sign.to_owned(),
        "[:" => barline("left", "<repeat direction='forward'/>".into()),
        "]" => barline("right", "<ending type='stop'/>".into()),
        "end" => barline("right", "<bar-style>light-heavy</bar-style>".into()),
        "4/4" => OPENING.to_owned(),
        "segno" | "coda" => direction(&format!("<{sign}/>")),
        "A" | "B" | "C" | "D" | "E" | "F" => format!("{{{sign}4 4}}"),
        _ if sign.contains('=') => format!("<sound {sign}/>"),
        _ if sign.starts_with(":]") => {
            barline("right", format!("<repeat direction='backward' times='{}'/>", &sign[2..]))
        }
        _ if sign.starts_with(char::is_numeric) => {
            barline("left", format!("<ending type='start' number='{sign}'/>"))
        }
        _ => words(&sign.replace('_', " ")),
    };
    short.split(' ').map(sign).collect()
}

#[test]
fn bars_are_played_in_the_order_that_their_signs_give() {
    for (written, played) in [
        ("A | [: B | C :] | D", "ABCBCD"),
        ("A :] | B :]3 | C", "AABBBC"),
        ("A | [: B | C", "ABC"),
        ("[: A | [: B :] | C :]", "ABBCABBC"),
        ("A | 1. B ] :] | 2. C ] | D", "ABACD"),
        ("A | 1. B ] | C :] | 2. D | E :]", "ABCADEE"),
        ("A | 1,3 B :] | 2 C :] | 4 D ]", "ABACABAD"),
        ("A | 1-2 B ] :] | 3 C ]", "ABABAC"),
        ("A | 1. B ] :] | C", "ABAC"),
        ("A | 1. B ] | 2. C ]", "ABC"),
        ("A | 1. B :] | 2. C ] | [: D | 1. E :] | 2. F ]", "ABACDEDF"),
        ("A :] Fine | B :] D.C._al_Fine", "AABBA"),
        ("A | 1. B :] | 2. C ] fine='yes' | D dacapo='yes'", "ABACDAC"),
        ("A | 1. B ] D.C. | 2. C ]", "ABAC"),
        ("A Fine | B Menuetto_da_capo | C", "ABAC"),
        ("A | segno B To_Coda | C D.S._al_Coda | coda [: D :]", "ABCBDD"),
        ("A | segno B coda | C D._S. | coda D", "ABCBD"),
        (
            "A | segno='s' B tocoda='x' | segno='t' C dalsegno='s' | coda='y' D | coda='x' E",
            "ABCBE",
        ),
        ("A | B D.S.", "AB"),
        ("A :] | Trio B Men._D.C. | C", "AABAC"),
        ("A end | 4/4 B :] Fine | C D.C.", "ABBCB"),
    ] {
        assert_eq!(pitches(&solo(&form(written))).replace(['4', ' '], ""), played, "{written}");
    }
}

#[test]
fn a_jump_brings_back_the_tempo_key_meter_and_dynamic() {
    let [opening, change] = [(0, 4, "p"), (2, 2, "f")].map(|(fifths, beats, mark)| {
        format!(
            "<attributes><key><fifths>{fifths}</fifths><mode>major</mode></key><time><beats>{beats}</beats>\
             <beat-type>4</beat-type></time></attributes>{}",
            direction(&format!("<dynamics><{mark}/></dynamics>"))
        )
    });
    let score = solo(&format!(
        "{opening}{}|{change}<sound tempo='60'/>{{D4 2}}{}",
        form("C Fine"),
        form("D.C.")
    ));
    assert_eq!(listed(score.keys()), "0: C major, 1: D major, 3/2: C major");
    assert_eq!(listed(score.meters().changes()), "0: 4/4, 1: 2/4, 3/2: 4/4");
    assert_eq!((score.seconds(), &*each(&score, |note| note.velocity())), (6.0, "49 96 49"));
}

#[test]
fn a_pickup_completes_the_bar_before_its_repeat_and_a_tie_reaches_each_ending() {
    let score = solo(&format!("{{G3 1}}|{{C4 3}}{}", form(":]")));
    assert_eq!(
        (each(&score, |it| it.onset()), score.meters().changes().len()),
        ("0 1/4 1 5/4".into(), 1)
    );

    let (held, stop) = ("{C4 4 <tie type='start'/>}", "{C4 4 <tie type='stop'/>}");
    let score = solo(&format!("{held}|{}{stop}{}{stop}", form("1."), form(":] | 2.")));
    assert_eq!(notes(&score), "C4@0+2 C4@2+2");
}

#[test]
fn bars_that_are_never_reached_are_counted() {
    let score = solo(&form("A To_Coda | B D.C. | C | coda D"));
    assert_eq!(warning(&score), "left out: 1 bar that the repeats never reach");
}

#[test]
fn repeats_without_end_are_refused_at_their_sign() {
    let crowded = "{C4 1}".repeat(1000) + &form(":]1e30");
    let error = refusal(file(&crowded));
    assert!(error.starts_with("a.xml:2:") && error.contains("20000000 notes"), "{error}");
    assert!(refusal(file(&form("[: | [: | [: A :]200 | :]200 | :]200"))).contains("1000000 bars"));
}
