//! Each element says what its builder says.

use std::fs;

use ordinate_compose::*;
use ordinate_time::{Curve, contour, r};

use crate::repository::described;
use crate::{in_voice, render, repository};

#[track_caller]
fn assert_same(spec: &str, built: Piece) {
    assert_eq!(render(spec).unwrap(), built.render().unwrap());
}

#[test]
fn the_score_and_its_voices() {
    let spec = r#"<score title="T" composer="C" seed="4" length="3">
        <choir name="Winds"><dynamics value="p"/><control number="10" value="20"/>
          <voice name="A" instrument="oboe" channel="3" clef="alto" at="1/2" swing="3/5" swing-unit="1/16">
            <tempo bpm="60" beat="1/2"/><note pitch="D4"/>
          </voice>
        </choir>
        <tempo><segment to="2" origin="60" goal="90" curve="linear"/></tempo>
        <meter signature="3/4" pickup="1/4"/><meter at="1" signature="5/8"/>
        <key at="1" name="F minor"/><marker at="2" text="End"/>
      </score>"#;
    let oboe = voice("A").instrument("oboe").channel(3).clef("alto").at(r(1, 2));
    let oboe = oboe.swing(r(3, 5)).swing_unit(r(1, 16)).tempo(tempo(60).beat(r(1, 2)));
    let winds = choir("Winds").dynamics(49).control(control("pan", 20));
    let built = piece("T")
        .composer("C")
        .seed(4)
        .length(3)
        .choir(winds.voice(oboe.then(note("D4", r(1, 4)))))
        .tempo(contour().segment(2, 60, 90).curve(Curve::Linear))
        .meter(meter("3/4").pickup(r(1, 4)))
        .meter(meter("5/8").at(1))
        .key(key("F minor").at(1))
        .marker(marker("End").at(2));
    assert_same(spec, built);
}

#[test]
fn music() {
    let spec = in_voice(
        r#"<phrase name="p"><notes pitches="C4 E4 G4" durations="1/8 1/4" velocities="30 90" gate="1/2"/></phrase>
        <repeat times="2"><rest duration="1/8"/><together at="1">
          <note pitch="A4" duration="1" velocity="f" glide="2" articulation="accent" slur="true" instrument="harp"/>
          <play phrase="p" rotate="1/8" reverse="true" invert="E4" transpose="3" stretch="2" repeat="2"/>
        </together></repeat>
        <play phrase="@p" degrees="1" scale="C major" length="1" end="12" reverse="false"/>"#,
    );
    let theme = notes("C4 E4 G4").durations("1/8 1/4").velocities([30, 90]).gate(r(1, 2));
    let held =
        note("A4", 1).velocity(96).glide(2).articulation("accent").slur(true).instrument("harp");
    let mirror =
        play("@p").rotate(r(1, 8)).reverse().invert("E4").transpose(3).stretch(2).repeat(2);
    let line = voice("A")
        .phrase(phrase("p").then(theme))
        .then(repeat(2).then(rest(r(1, 8))).then(together().at(1).with(held).with(mirror)))
        .then(play("@p").degrees(1).scale("C major").length(1).end(12));
    assert_same(&spec, piece("").voice(line));
}

#[test]
fn a_parameter_is_an_attribute_or_a_child() {
    let given = [
        ("duration", "1/3"),
        ("density", "7"),
        ("pitch", "A3"),
        ("degree", "4"),
        ("velocity", "pp"),
        ("gate", "1/2"),
        ("glide", "1"),
        ("glide-to", "D4"),
        ("articulation", "tenuto"),
        ("slur", "true"),
        ("sustain", "1/2"),
        ("strike", "0"),
    ];
    let generate = |rest: &str| {
        render(in_voice(&format!("<generate count='2' scale='C major' {rest}"))).unwrap()
    };
    let mut seen = vec![generate("/>")];
    for (name, value) in given {
        let score = generate(&format!("{name}='{value}'/>"));
        assert_eq!(score, generate(&format!("><{name} value='{value}'/></generate>")), "{name}");
        assert!(!seen.contains(&score), "{name} does nothing of its own");
        seen.push(score);
    }
    let unit = generate("duration='5' unit='1/48' grid='1/8'/>");
    assert_eq!(unit, generate("><duration value='5' unit='1/48' grid='1/8'/></generate>"));
    assert_eq!(unit.parts()[0].notes()[1].onset(), r(1, 8));
}

#[test]
fn each_rule() {
    let rules: [(&str, Rule); 11] = [
        ("range min='C4' max='E4'", range("C4", "E4")),
        ("range max='C3' from='1' to='2'", range(0, "C3").from(1).to(2)),
        ("leap max='2' allow='12'", leap(2).allow([12]).into()),
        ("fresh last='12' weight='2'", fresh(12).weight(2)),
        ("start pitch='C#3'", start("C#3")),
        ("end pitch='C#3'", end("C#3")),
        ("intervals with='B' allow='3 4'", intervals("B", [3, 4])),
        ("above with='B'", above("B")),
        ("below with='B'", below("B")),
        ("no-parallels with='B' intervals='0 1 2 3 4 5'", no_parallels("B").intervals(0..6).into()),
        ("no-direct with='B'", no_direct("B").into()),
    ];
    let line = || generate().count(64).pitch(ordinate_chance::sources::integers(48, 72));
    let duet = |line| {
        let other = generate().count(64).pitch(ordinate_chance::sources::cycle("C4 D4"));
        piece("").voice(voice("A").then(line)).voice(voice("B").then(other))
    };
    for (written, rule) in rules {
        let spec = format!(
            "<score><voice name='A'><generate count='64'><pitch><integers min='48' max='72'/></pitch>
               <rules><{written}/></rules></generate></voice>
             <voice name='B'><generate count='64'><pitch><cycle values='C4 D4'/></pitch></generate></voice></score>"
        );
        assert_same(&spec, duet(line().rule(rule)));
        assert!(render(spec) != duet(line()).render(), "<{written}> changes nothing");
    }
}

#[test]
fn a_voice_with_no_name_takes_its_instruments() {
    let spec =
        "<score><voice instrument='74'/><voice instrument='flute'/><voice name='flute 2'/></score>";
    let score = render(spec).unwrap();
    let names: Vec<_> = score.parts().iter().map(|part| part.name()).collect();
    assert_eq!(names, ["flute", "flute 3", "flute 2"]);
}

#[test]
fn the_example_of_each_source_is_read() {
    for entry in ordinate_chance::catalogue::ENTRIES {
        ordinate_spec::source(entry.example).unwrap();
    }
    assert_eq!(ordinate_spec::sources().count(), ordinate_chance::catalogue::ENTRIES.len() + 3);
}

/// An attribute that the reader forgot would take any text in silence.
#[test]
fn no_attribute_is_ignored() {
    let free_text = ["title", "composer", "name", "text", "lyrics"];
    let spec = fs::read_to_string(repository("compatibility/version-1/every-element.xml")).unwrap();
    for (element, attributes) in described() {
        let Some(start) =
            [" ", ">"].iter().find_map(|after| spec.find(&format!("<{element}{after}")))
        else {
            continue;
        };
        let name_end = start + 1 + element.len();
        let tag = &spec[start..start + spec[start..].find('>').unwrap()];
        for name in attributes
            .iter()
            .filter(|name| ![&free_text[..], &["stream"]].concat().contains(&name.as_str()))
        {
            let mut spoiled = spec.clone();
            match tag.find(&format!(" {name}=\"")) {
                Some(at) => spoiled.insert_str(start + at + name.len() + 3, "zz?"),
                None => spoiled.insert_str(name_end, &format!(" {name}=\"zz?\"")),
            }

            let line = 1 + spec[..start].matches('\n').count();
            let Err(error) = render(spoiled) else { panic!("<{element} {name}> is ignored") };
            let is_there = |problem: &ordinate_report::Problem| {
                problem.place().is_some_and(|at| at.line() == line)
                    || problem.message().ends_with("given twice")
            };
            assert!(error.problems().iter().any(is_there), "<{element} {name}>: {error}");
        }
    }
}
