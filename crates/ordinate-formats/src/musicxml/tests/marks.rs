//! Dynamics, tempi, slurs, marks, words and chords.

use ordinate_score::Note;
use ordinate_time::r;

use super::*;

fn level(mark: &str) -> String {
    direction(&format!("<dynamics><{mark}/></dynamics>"))
}

fn wedge(kind: &str) -> String {
    direction(&format!("<wedge type='{kind}'/>"))
}

const BAR: &str = "{C4 1}{C4 1}{C4 1}{C4 1}";

#[test]
fn a_hairpin_leads_to_the_next_mark_or_one_mark_on() {
    let (louder, softer, stop) = (wedge("crescendo"), wedge("diminuendo"), wedge("stop"));
    let score = solo(&format!(
        "{}{louder}{BAR}{stop}|{softer}{}{BAR}{stop}|{{C4 4}}",
        level("mp"),
        level("f")
    ));
    assert_eq!(each(&score, Note::velocity), "64 72 80 88 96 92 88 84 80");
    assert_eq!(each(&score, |note| u8::from(note.has_typed_dynamic())), "1 0 0 0 1 0 0 0 0");
    assert_eq!(score.parts()[0].dynamics().value_at(r(1, 2)), Some(80.0));

    let in_words = solo(&format!("{}{BAR}|{}{{C4 4}}", words("cresc."), level("ff")));
    assert_eq!(each(&in_words, Note::velocity), "80 88 96 104 112");
}

#[test]
fn a_staff_has_its_own_dynamic_and_a_note_its_own_velocity() {
    let lower = level("pp").replace("</direction>", "<staff>2</staff></direction>");
    let (low, back) = ("{C3 4 <staff>2</staff>}", backup(4));
    let bars = format!(
        "{}{{C5 4}}{back}{lower}{low}|{}{{C5 4}}{back}{low}|{}{{D5 4}}",
        level("f"),
        level("p"),
        level("sf")
    );
    let score =
        read(file(&bars).replace("<note><pitch><step>D", "<note dynamics='50'><pitch><step>D"));
    assert_eq!(each(&score, Note::velocity), "33 96 49 49 45");
    assert_eq!(each(&score, Note::marks), "none none none none sfz");
}

#[test]
fn the_tempo_is_the_sounds_or_the_metronome_marks() {
    let mark = "<words>Allegro</words></direction-type><direction-type><metronome>\
        <beat-unit>quarter</beat-unit><beat-unit-dot/><per-minute>c. 40-44</per-minute></metronome>";
    let score = solo(&format!(
        "{}{BAR}|<sound tempo='240'/>{}{BAR}",
        direction(mark),
        direction("<rehearsal>B</rehearsal>")
    ));
    assert_eq!((score.seconds(), score.tempo().beat()), (5.0, r(3, 8)));
    assert_eq!(
        (listed(score.tempo_texts()), listed(score.markers())),
        ("0: Allegro".into(), "1: B".into())
    );
}

#[test]
fn a_slur_joins_the_notes_of_its_own_voice() {
    let [start, stop] =
        ["start", "stop"].map(|kind| format!("<notations><slur type='{kind}'/></notations>"));
    let score = solo(&format!(
        "{{C5 1 {start}}}{{D5 1}}{{E5 1 {start}{stop}}}{{F5 1}}{}{{C4 4 <voice>2</voice>}}|\
         {{G5 2 {stop}}}{{A5 1 {start}}}{{B5 1}}",
        backup(4)
    ));
    assert_eq!(each(&score, |note| u8::from(note.is_slurred())), "0 1 1 1 1 0 0 0");
}

#[test]
fn marks_grace_notes_words_and_slides_reach_their_notes() {
    let signs = "<notations><fermata/><articulations><strong-accent/></articulations></notations>";
    let [start, stop] =
        ["start", "stop"].map(|kind| format!("<notations><slide type='{kind}'/></notations>"));
    let score = solo(&format!(
        "{{C4 4 {signs}}}{{E4 4 <chord/>}}{{Ab4 0}}|{{F4 0}}{}{{G4 2 {start}}}{{D4 2 {stop}}}",
        words("sul\n  &lt;G&gt; &amp; <![CDATA[<D>]]> &eacute;&#x266d;")
    ));
    assert_eq!(each(&score, Note::marks), "marcato fermata marcato fermata none none");
    let note = score.parts()[0].notes()[2];
    assert_eq!(note.grace().iter().map(ToString::to_string).collect::<Vec<_>>(), ["Ab4", "F4"]);
    assert_eq!((note.text(), note.glide()), (Some("sul <G> & <D> é♭"), -5.0));
}

#[test]
fn a_string_player_plucks_until_told_to_bow() {
    let bars = format!("{{C4 1}}{}{{C4 1}}{{C4 1}}{}{{C4 1}}", words("pizz."), words("arco"));
    let score = read(file_of(&[("<part-name>Viola</part-name>", &bars)]));
    assert_eq!(each(&score, |note| score.parts()[0].instrument_of(note).program()), "41 45 45 41");
}

#[test]
fn a_pedal_that_is_changed_lifts_first() {
    let pedal = |kind| direction(&format!("<pedal type='{kind}'/>"));
    let score = solo(&format!(
        "{}{{C4 2}}{}{{D4 1}}{}{{E4 1}}",
        pedal("start"),
        pedal("change"),
        pedal("stop")
    ));
    let contour = score.parts()[0].controls()[0].contour();
    let values = [r(1, 4), r(127, 256), r(1, 2), r(3, 4)].map(|at| contour.value_at(at).unwrap());
    assert_eq!(values, [127.0, 0.0, 127.0, 0.0]);
}

#[test]
fn a_repeat_sings_the_next_verse() {
    let lyric = |verse, kind, text| {
        format!("<lyric number='{verse}'><syllabic>{kind}</syllabic><text>{text}</text></lyric>")
    };
    let first =
        [lyric(1, "begin", "A"), lyric(2, "single", "O"), lyric(3, "single", "Ah")].concat();
    let last = lyric(1, "end", "ve") + &lyric(2, "single", "my");
    let score = solo(&format!(
        "{{C4 1 {first}}}{{D4 1}}{{E4 2 {last}}}|{{F4 2 <lyric><text>la</text><extend/></lyric>}}{{G4 2}}\
         <barline><repeat direction='backward'/></barline>"
    ));
    let sung = each(&score, |note| note.lyric().map_or(".", |it| it.as_str()));
    assert_eq!(
        (&*sung, warning(&score)),
        ("A- _ ve la _ O . my la _", "left out: 1 syllable of further verses")
    );
}

#[test]
fn chord_symbols_are_a_harmony() {
    let score = solo(
        "<harmony><root><root-step>B</root-step><root-alter>-1</root-alter></root><kind>minor-seventh</kind>\
         <bass><bass-step>F</bass-step></bass></harmony><harmony><root><root-step>G</root-step></root>\
         <kind>dominant</kind><degree><degree-value>9</degree-value><degree-alter>-1</degree-alter>\
         <degree-type>add</degree-type></degree><offset>2</offset></harmony>{C4 4}",
    );
    let harmony = score.harmony(score.parts()[0].chords().unwrap()).unwrap();
    assert_eq!(listed(harmony.chords()), "0: Bbm7/F, 1/2: G7b9");
}
