//! Harmonies, the voices that follow them, and the rules of a choir.

use std::collections::BTreeSet;

use ordinate_score::{Note, Score};

use crate::{names, refused, repository, score, times};

/// Voice `A`, with a generator that has these attributes and children, over a chart.
fn over(chart: &str, attributes: &str, children: &str) -> Score {
    score(&format!(
        r#"<harmony name="h" chords="{chart}"/><voice name="A"><generate {attributes}>{children}</generate></voice>"#
    ))
}

const ROOTS: &str = r#"duration="@h" scale="@h" degree="0""#;

fn degrees(count: usize) -> String {
    let values: Vec<_> = (0..count).map(|it| it.to_string()).collect();
    format!(r#"<degree><cycle values="{}"/></degree>"#, values.join(" "))
}

fn chords(score: &Score) -> Vec<Vec<i32>> {
    let steps = score.parts()[0].notes().chunk_by(|a, b| a.onset() == b.onset());
    steps.map(|notes| notes.iter().map(|note| note.pitch().key()).collect()).collect()
}

#[test]
fn a_chart_shares_out_its_bars() {
    let score = over("Dm7 G7 | C / / A7 | % | N.C. | C/E", ROOTS, "");
    assert_eq!(times(&score, "A"), "0:1/2 1/2:1/2 1:3/4 7/4:1/4 2:3/4 11/4:1/4 4:1");
    assert_eq!(names(&score, "A"), "D4 G4 C4 A4 C4 A4 E4");
}

#[test]
fn numerals_follow_the_key_and_notes_are_spelled_as_their_chord() {
    let score = score(&format!(
        r#"<key name="Eb major"/><harmony name="h" chords="V7/V | bVI"/>
        <voice name="A"><generate count="8" scale="@h">{}</generate></voice>"#,
        degrees(4)
    ));
    assert_eq!(names(&score, "A"), "F4 A4 C5 Eb5 Cb5 Eb5 Gb5 Cb6");
}

#[test]
fn a_chord_scale_holds_the_chord() {
    for (chord, scale) in [
        ("Dm7", "D4 E4 F4 G4 A4 B4 C5"),
        ("E7", "E4 F#4 G#4 A4 B4 C#5 D5"),
        ("A7b9", "A4 Bb4 C#5 D5 E5 F#5 G5"),
        ("D:lydian", "D4 E4 F#4 G#4 A4 B4 C#5"),
    ] {
        assert_eq!(
            names(&over(chord, r#"count="7" scale="@h.scale""#, &degrees(7)), "A"),
            scale,
            "{chord}"
        );
    }
}

#[test]
fn snap_says_which_way_a_pitch_goes() {
    for (snap, pitches) in [
        ("nearest", "E4 E4"),
        ("down", "E4 E4"),
        ("up", "E4 G4"),
        ("below", "C4 E4"),
        ("above", "G4 G4"),
    ] {
        let attributes = format!(r#"count="2" scale="@h" snap="{snap}""#);
        assert_eq!(
            names(&over("C", &attributes, r#"<pitch><cycle values="E4 F4"/></pitch>"#), "A"),
            pitches,
            "{snap}"
        );
    }
}

#[test]
fn a_voicing_hangs_from_its_pitch() {
    for (voicing, pitches) in [
        ("close", "C4 E4 G4 B4"),
        ("drop2", "G3 C4 E4 B4"),
        ("shell", "C4 E4 B4"),
        ("rootless", "D4 E4 G4 B4"),
    ] {
        let attributes = format!(r#"count="1" scale="@h" pitch="B4" voicing="{voicing}""#);
        assert_eq!(names(&over("Cmaj7", &attributes, ""), "A"), pitches, "{voicing}");
    }
}

#[test]
fn voicings_move_little_through_all_keys_and_keep_their_register() {
    let roots = ["D", "G", "C", "F", "Bb", "Eb", "Ab", "Db", "F#", "B", "E", "A"];
    let turn = |key: usize| {
        format!("{}m7 | {}7 | {}maj7", roots[key], roots[(key + 1) % 12], roots[(key + 2) % 12])
    };
    let chart = (0..12).map(turn).collect::<Vec<_>>().join(" | ");
    for voicing in ["close", "drop2", "rootless"] {
        let chords = chords(&over(
            &chart,
            &format!(r#"duration="@h" scale="@h" anchor="F3" voicing="{voicing}""#),
            "",
        ));
        assert_eq!(chords.len(), 36);
        assert!(chords.iter().all(|chord| chord.len() == 4 && (chord[0] - 53).abs() <= 12));
        let moved: i32 = chords
            .windows(2)
            .flat_map(|two| two[0].iter().zip(&two[1]).map(|(a, b)| (a - b).abs()))
            .sum();
        assert!(f64::from(moved) / (35.0 * 4.0) <= 1.5, "{voicing} moves {moved} semitones");
    }
}

#[test]
fn a_phrase_maps_into_a_scale_or_a_harmony() {
    let score = score(
        r#"<phrase name="p"><notes>C4 E G B</notes></phrase><harmony name="h" chords="Dm7 | G7"/>
        <voice name="A"><play phrase="@p" scale="C major" into="C minor"/></voice>
        <voice name="B"><play phrase="@p" scale="C major" into="@h.scale" repeat="2"/></voice>"#,
    );
    assert_eq!(names(&score, "A"), "C4 Eb4 G4 Bb4");
    assert_eq!(names(&score, "B"), "D4 F4 A4 C5 G3 B3 D4 F4");
}

#[test]
fn a_set_may_be_microtonal() {
    let score = over("[C E-14c G+2c]", r#"count="3" scale="@h""#, &degrees(3));
    assert_eq!(names(&score, "A"), "C4 E4-14c G4+2c");
}

#[test]
fn mistakes_in_harmony_name_their_cause() {
    refused(r#"<harmony name="h" chords="C Gmja7"/>"#, &["Gmja7", "Gmaj7", "piece.xml:1:36"]);
    refused(r#"<voice><notes pitches="Dm7 G7"/></voice>"#, &["<harmony"]);
    refused(
        r#"<harmony name="h" length="4 bars" end="V I"><markov values="I IV V"><row weights="0 1 0"/><row weights="1 0 0"/><row weights="1 0 0"/></markov></harmony>"#,
        &["bar", "V"],
    );
    let voice = |name, min, max| {
        format!(
            r#"<voice name="{name}"><generate count="4"><pitch><uniform min="{min}" max="{max}"/></pitch></generate></voice>"#
        )
    };
    refused(
        &format!(
            "<choir><rules><ordered/></rules>{}{}</choir>",
            voice("A", "C3", "C4"),
            voice("B", "C5", "C6")
        ),
        &["ordered", "bar 1"],
    );
    refused(
        r#"<voice><generate count="1"><rules><no-parallels/></rules></generate></voice>"#,
        &["needs `with`"],
    );
}

#[test]
fn a_written_note_binds_the_generated_one_before_it() {
    for seed in 0..20 {
        let score = score(&format!(
            r#"<voice name="A" seed="{seed}"><rules><leap max="2"/></rules><note pitch="C4"/>
            <generate count="5"><pitch><uniform min="C3" max="C6"/></pitch></generate><note pitch="C5"/></voice>"#
        ));
        assert_eq!(chords(&score).concat(), [60, 62, 64, 66, 68, 70, 72]);
    }
}

#[test]
fn a_choir_is_searched_together_where_its_rhythms_differ() {
    for seed in 0..20 {
        let voice = |name, duration: &str| {
            format!(
                r#"<voice name="{name}" seed="{seed}{}"><generate length="4" duration="{duration}"><pitch><uniform min="C4" max="C5"/></pitch></generate></voice>"#,
                &duration[2..]
            )
        };
        let score = score(&format!(
            r#"<choir><rules><ordered/><spacing max="3"/><fresh last="1"/></rules>{}{}{}</choir>"#,
            voice("A", "1/3"),
            voice("B", "1/4"),
            voice("C", "1/2")
        ));
        for (upper, lower, most) in [(0, 1, 3), (1, 2, 12)] {
            for a in score.parts()[upper].notes() {
                for b in score.parts()[lower]
                    .notes()
                    .iter()
                    .filter(|b| a.onset() < b.end() && b.onset() < a.end())
                {
                    assert!(
                        (0..=most).contains(&(a.pitch().key() - b.pitch().key())),
                        "seed {seed}"
                    );
                }
            }
        }
    }
}

/// The faults of a chorale in G major, judged from the notes and the printed symbols alone.
fn faults(score: &Score) -> Vec<String> {
    let (leading_note, tonic, mut faults) = (6, 7, Vec::new());
    let tones = |symbol: &str| -> &[i32] {
        match symbol {
            "G" => &[7, 11, 2],
            "G/B" => &[11, 7, 2],
            "Am/C" => &[0, 9, 4],
            "C" => &[0, 4, 7],
            "D" => &[2, 6, 9],
            "D7" => &[2, 6, 9, 0],
            "Em" => &[4, 7, 11],
            _ => panic!("{symbol} is not in the chain"),
        }
    };
    let harmony: Vec<_> =
        score.harmonies()[0].chords().iter().map(|(_, chord)| tones(&chord.to_string())).collect();
    let key = |note: &Note| note.pitch().key();
    let at = |step: usize| -> Vec<i32> {
        score.parts().iter().map(|part| key(&part.notes()[step])).collect()
    };
    assert_eq!((harmony.len(), &harmony[30..]), (32, &[tones("D7"), tones("G")][..]));
    for (step, tones) in harmony.iter().enumerate() {
        let (now, mut check) = (at(step), |holds: bool, rule: &str| {
            faults.extend((!holds).then(|| format!("{rule} at chord {step}")))
        });
        let count = |class: i32| now.iter().filter(|key| *key % 12 == class).count();
        check(now.is_sorted_by(|a, b| a >= b), "ordered");
        check(now[0] - now[1] <= 12 && now[1] - now[2] <= 12, "spacing");
        check(
            now[3] % 12 == tones[0] && now.iter().all(|key| tones.contains(&(key % 12))),
            "tones",
        );
        check(
            tones.iter().enumerate().all(|(place, &tone)| place == 2 || count(tone) > 0),
            "complete",
        );
        check(
            count(leading_note) < 2 && tones.get(3).is_none_or(|&seventh| count(seventh) < 2),
            "doubling",
        );
        let Some(next_tones) = harmony.get(step + 1) else { break };
        let next = at(step + 1);
        check(
            now[0] % 12 != leading_note || !next_tones.contains(&tonic) || next[0] == now[0] + 1,
            "leading note",
        );
        for voice in 0..4 {
            check(
                tones.get(3) != Some(&(now[voice] % 12))
                    || (0..=2).contains(&(now[voice] - next[voice])),
                "seventh",
            );
            for other in voice + 1..4 {
                let [before, after] = [&now, &next].map(|it| (it[voice] - it[other]) % 12);
                let both_move = now[voice] != next[voice] && now[other] != next[other];
                check(!(both_move && before == after && [0, 7].contains(&before)), "parallels");
            }
        }
    }
    faults
}

#[test]
fn the_chorale_is_faultless_under_a_hundred_seeds() {
    let spec = std::fs::read_to_string(repository("scores/chorale.xml")).unwrap();
    // Without its preference, each search stops at the first answer.
    let spec = spec.replace(r#"<leap max="2" weight="1"/>"#, "");
    let piece = ordinate_spec::read("chorale.xml", spec.as_bytes(), &repository("scores")).unwrap();
    let tunes = (1..=100).map(|seed| {
        let score = piece
            .clone()
            .seed(seed)
            .render()
            .unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        assert_eq!(faults(&score), [""; 0], "seed {seed}");
        names(&score, "Soprano")
    });
    assert_eq!(tunes.collect::<BTreeSet<_>>().len(), 100);
}

#[test]
fn chords_fall_on_unequal_beats() {
    let score = score(
        r#"<meter signature="2+2+3/8"/><harmony name="h" chords="C F G | C / G | C G"/>
        <voice name="A"><generate duration="@h"/></voice>"#,
    );
    assert_eq!(times(&score, "A"), "0:1/4 1/4:1/4 1/2:3/8 7/8:1/2 11/8:3/8 7/4:7/16 35/16:7/16");
}

#[test]
fn a_choir_that_is_stuck_names_the_beat_and_the_voices() {
    // The tune and the bass that the chords demand both go from C to E.
    let body = r#"<harmony name="h" every="1/4" chords="I V I I6 IV"/>
        <choir><rules><complete scale="@h"/><ordered/><no-parallels/></rules>
        <voice name="S"><notes>E4 D C E | F</notes></voice>
        <voice name="A"><generate name="g" duration="@h" scale="@h"><pitch><uniform min="G3" max="C5"/></pitch></generate></voice>
        <voice name="T"><generate like="@g"><pitch><uniform min="C3" max="G4"/></pitch></generate></voice>
        <voice name="B"><generate like="@g"><pitch><uniform min="E2" max="C4"/></pitch></generate></voice></choir>"#;
    refused(
        body,
        &["voice `B`, bar 1", "beat 4 of this bar, blocked by `no-parallels` between `S` and `B`"],
    );
    assert!(!crate::error(format!("<score>{body}</score>")).to_string().contains("seed"));
    refused(&body.replace(r#"name="g""#, r#"name="g" from="S""#), &[r#"`from="@phrase"`"#]);
}
