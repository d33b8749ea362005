//! Times, pitches, instruments, meters and keys.

use ordinate_score::marks::Staff;
use ordinate_score::{Clef, Note};
use ordinate_time::r;

use super::*;

const START: &str = "<tie type='start'/>";
const STOP: &str = "<tie type='stop'/>";

#[test]
fn chords_voices_and_staves_keep_their_places() {
    let score = solo(&format!(
        "<attributes><staves>2</staves></attributes>{{E5 2}}{{G5 2 <chord/>}}{{r 1}}{{F#5 1}}{}\
         <forward><duration>1</duration></forward>{{Bb2 3 <voice>5</voice><staff>2</staff>}}",
        backup(9)
    ));
    assert_eq!(notes(&score), "E5@0+1/2 G5@0+1/2 Bb2@1/4+3/4 F#5@3/4+1/4");
    assert_eq!(each(&score, Note::line), "1 1 2 1");
    assert_eq!(score.parts()[0].notes()[2].staff(), Some(Staff::Lower));
    assert_eq!((warning(&score), score.is_imported()), ("", true));
}

#[test]
fn a_tuplet_is_exact_though_its_durations_are_rounded() {
    let third = "<type>eighth</type><time-modification><actual-notes>3</actual-notes>\
                 <normal-notes>2</normal-notes></time-modification>";
    for [a, b, c] in [[85, 85, 86], [85, 85, 85], [86, 86, 86]] {
        let score = solo(&format!(
            "<attributes><divisions>256</divisions></attributes>{{C4 {a} {third}}}{{D4 {b} {third}}}\
             {{E4 {c} {third}}}{{F4 768}}{}{{C3 256 <voice>2</voice>}}{}{{G3 256}}|{{G4 1024}}",
            backup(768 + a + b + c),
            backup(256 - a),
        ));
        let expected = "C3@0+1/4 C4@0+1/12 G3@1/12+1/4 D4@1/12+1/12 E4@1/6+1/12 F4@1/4+3/4 G4@1+1";
        assert_eq!(notes(&score), expected, "{a} {b} {c}");
    }
}

#[test]
fn ties_join_notes_whatever_tags_are_missing() {
    let score = solo(&format!(
        "{{C#4 4 {START}}}|{{Db4 2 {STOP}{START}}}{{C#4 2}}|{{D4 2 {START}}}{{E4 2 {STOP}}}|\
         {{F4 1 {START}}}{{A4 1}}{{F4 2 {STOP}<voice>2</voice>}}"
    ));
    assert_eq!(notes(&score), "C#4@0+2 D4@2+1/2 E4@5/2+1/2 F4@3+1 A4@13/4+1/4");
    assert_eq!(warning(&score), "left out: 1 tie with no end");
}

#[test]
fn a_transposing_part_sounds_with_its_spelling_key_and_chords() {
    let tenor = "<attributes><key><fifths>0</fifths><mode>dorian</mode></key><transpose>\
        <diatonic>-1</diatonic><chromatic>-2</chromatic><octave-change>-1</octave-change></transpose>\
        </attributes><harmony><root><root-step>C</root-step></root><kind>major</kind></harmony>\
        {C5 2}{Db5 2}";
    let score = read(file_of(&[("<part-name>Tenor Saxophone 1</part-name>", tenor)]));
    assert_eq!((pitches(&score), listed(score.keys())), ("Bb3 Cb4".into(), "0: C dorian".into()));
    assert_eq!(listed(score.harmonies()[0].chords()), "0: Bb");
    assert_eq!(score.parts()[0].instrument().name(), "tenor sax");

    let remote = solo(&tenor.replace("<fifths>0", "<fifths>-5"));
    assert_eq!((pitches(&remote), listed(remote.keys())), ("A#3 B3".into(), "0: C# dorian".into()));
}

#[test]
fn microtones_come_from_alter_signs_and_cents() {
    let note = |alter, sign| {
        format!(
            "<note><pitch><step>E</step>{alter}<octave>4</octave></pitch><duration>1</duration>{sign}</note>"
        )
    };
    let (flat, sharp) =
        (note("<alter>-1.5</alter>", ""), note("", "<accidental>quarter-sharp</accidental>"));
    let score = solo(&format!("{flat}{sharp}{}{{E4 1}}{{E4 1}}|{{E4 4}}", words("-14c")));
    assert_eq!(each(&score, |note| note.pitch().semitones()), "62.5 64.5 63.86 63.86 64");
}

#[test]
fn drums_take_their_keys_or_their_names_or_their_places() {
    let kit = "<score-instrument id='a'/><score-instrument id='b'><instrument-name>Cowbell</instrument-name>\
        </score-instrument><midi-instrument id='a'><midi-channel>10</midi-channel>\
        <midi-program>41</midi-program><midi-unpitched>43</midi-unpitched></midi-instrument>";
    let kick = "<note><unpitched><display-step>F</display-step><display-octave>4</display-octave>\
        </unpitched><duration>4</duration></note>";
    let score = read(file_of(&[
        (kit, "{r 1}{x 1 <instrument id='a'/>}{x 2 <instrument id='b'/>}"),
        ("", kick),
    ]));
    assert_eq!(each(&score, |note| note.pitch().key()), "36 42 56");
    assert_eq!(score.parts()[0].instrument().name(), "brush kit");
    assert!(score.notes().all(|(part, note)| part.instrument_of(note).is_drums()));
    assert!(warning(&score).starts_with("changed: 1 drum note with no sound"));
}

#[test]
fn an_instrument_is_told_by_its_sound_program_or_name() {
    for (name, sound, program, expected) in [
        ("Violin II", "", 1, "violin"),
        ("Violin", "", 74, "flute"),
        ("Flauto", "wind.flutes.flute.alto", 74, "alto flute"),
        ("Clarinet in A", "", 72, "clarinet in A"),
        ("12", "", 0, "piano"),
    ] {
        let head = format!(
            "<part-name>{name}</part-name><score-instrument id='i'><instrument-sound>{sound}</instrument-sound>\
             </score-instrument><midi-instrument id='i'><midi-program>{program}</midi-program></midi-instrument>"
        );
        assert_eq!(read(file_of(&[(&head, "{C5 4}")])).parts()[0].instrument().name(), expected);
    }
    let alto = solo("<attributes><clef><sign>C</sign><line>3</line></clef></attributes>{C4 4}");
    assert_eq!(alto.parts()[0].clef(), Some(Clef::Alto));
}

#[test]
fn short_and_long_bars_keep_their_notes_and_their_barlines() {
    let score = solo("{C4 1}|{D4 3}|{E4 1}|{F4 5}|{G4 2}||{A4 4}");
    assert_eq!(each(&score, Note::onset), "0 1/4 1 5/4 5/2 4");
    assert_eq!(score.meters().pickup(), Some(r(1, 4)));
    assert_eq!(listed(score.meters().changes()), "0: 4/4, 5/4: 5/4, 5/2: 4/4, 3: 4/4");
    assert_eq!(warning(&score), "changed: 1 overfull bar given a longer meter");

    let rests = read(file_of(&[
        ("", "{C4 1}|{D4 4}{r 2}|{E4 4}{r 1}|{F4 4}"),
        ("", "{r 4}|{r 4}|{r 1}{r 4}"),
    ]));
    assert_eq!(each(&rests, Note::onset), "0 1/4 5/4 5/2");

    let uneven = read(file_of(&[("", "{C4 2}|{D4 4}"), ("", "{r 8}|{E4 4}"), ("", "{F4 4}")]));
    assert_eq!(notes(&uneven), "C4@0+1/2 F4@0+1 D4@1+1 E4@1+1");
    let names: Vec<_> = uneven.parts().iter().map(|part| part.name()).collect();
    assert_eq!(names, ["piano", "piano 2", "piano 3"]);
}

#[test]
fn meters_may_be_sums_or_absent() {
    let time = |content: &str| format!("<attributes><time>{content}</time></attributes>");
    let sum =
        time("<beats>1+2</beats><beat-type>8</beat-type><beats>1</beats><beat-type>4</beat-type>");
    let score = solo(&format!("{{C4 4}}|{sum}{{C4 2.5}}|{}{{C4 7}}", time("<senza-misura/>")));
    assert_eq!(listed(score.meters().changes()), "0: 4/4, 1: 1+2+2/8, 13/8: 7/4");
}

#[test]
fn a_signature_with_no_mode_takes_the_one_that_the_notes_suggest() {
    let key = "<attributes><key><fifths>-1</fifths></key></attributes>";
    assert_eq!(
        listed(solo(&format!("{key}{{D4 1}}{{F4 1}}{{A4 1}}{{C#4 1}}|{{D4 4}}")).keys()),
        "0: D minor"
    );
    assert_eq!(
        listed(solo(&format!("{key}{{F4 1}}{{A4 1}}{{C5 2}}|{{F4 4}}")).keys()),
        "0: F major"
    );
}

#[test]
fn what_does_not_sound_takes_its_time_and_is_counted() {
    let score = solo(
        "{C4 1 <cue/>}{B9 1}{D4 2 <notations><technical><fingering>1</fingering></technical></notations>}",
    );
    assert_eq!(notes(&score), "D4@1/2+1/2");
    assert_eq!(
        warning(&score),
        "left out: 1 cue note, 1 note outside the keys 0 to 127, 1 `<fingering>`"
    );
}
