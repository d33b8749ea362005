//! Random specs that mix harmony, form, shared rules and voices that read one another.

use ordinate_chance::Stream;

use crate::holds_stream_to_render;

/// Writes a spec by chance.
struct Inventor(Stream);

impl Inventor {
    fn below(&mut self, count: usize) -> usize {
        (self.0.uniform() * count as f64) as usize
    }

    fn pick(&mut self, options: &[&str]) -> String {
        options[self.below(options.len())].to_owned()
    }

    /// Some of `options`, each with one chance in `odds`.
    fn some(&mut self, odds: usize, options: &[&str]) -> String {
        options.iter().filter(|_| self.below(odds) == 0).copied().collect::<Vec<_>>().join(" ")
    }

    fn harmony(&mut self) -> String {
        self.pick(&[
            r#"<harmony name="h" chords="Dm7 G7 | C / / A7b9 | N.C. F" loop="true"/>"#,
            r#"<harmony name="h" chords="I IV V7" every="1/3"/>"#,
            r#"<harmony name="h" every="@time"><choice values="I ii7 V65 [C Eb F#] D:dorian"/></harmony>"#,
            r#"<harmony name="h" every="1/2" length="3" end="V I"><series values="I IV V"/></harmony>"#,
        ])
    }

    /// One element of the voice at `index`, which may read the voice before it.
    fn music(&mut self, index: usize, depth: usize) -> String {
        let at = if self.below(8) == 0 { r#"at="1/2""# } else { "" };
        let from = if index > 0 {
            format!(r#"from="v{}" delay="1/8""#, index - 1)
        } else {
            r#"from="@p""#.into()
        };
        match self.below(if depth < 2 { 8 } else { 6 }) {
            0 => format!("<notes {at}>C4:1/8 (E G!f) rest [A C]:1/3!fermata</notes>"),
            1 => format!(
                r#"<play {at} phrase="@which" {}/>"#,
                self.some(
                    3,
                    &[
                        r#"repeat="@few""#,
                        r#"reverse="@flag""#,
                        r#"stretch="@few""#,
                        r#"scale="C major" into="@h.scale""#,
                        r#"bar="1""#
                    ]
                )
            ),
            2 => format!(
                r#"<generate {at} {from} {}/>"#,
                self.some(
                    3,
                    &[
                        r#"count="@few""#,
                        r#"duration="@time""#,
                        r#"scale="@h" snap="below""#,
                        r#"strike="0.6""#,
                        r#"length="2""#
                    ]
                )
            ),
            3 => format!(
                r#"<generate {at} length="2" scale="@h" voicing="{}" duration="{}"/>"#,
                self.pick(&["close", "drop2", "shell"]),
                self.pick(&["@h", "@time"])
            ),
            4 if index > 0 => format!(
                r#"<generate {at} count="5"><strike><follow voice="v{}" parameter="silent"/></strike></generate>"#,
                index - 1
            ),
            4 | 5 => format!(
                r#"<generate {at} count="6" duration="@time" pitch="@wide" {}><rules>{}</rules></generate>"#,
                self.some(2, &[r#"scale="@h.scale""#]),
                self.some(3, &[r#"<in scale="@h" on="@h"/>"#, r#"<leap max="7"/>"#])
            ),
            6 => format!(r#"<repeat {at} times="@few">{}</repeat>"#, self.music(index, depth + 1)),
            _ => format!(
                "<together {at}>{}{}</together>",
                self.music(index, depth + 1),
                self.music(index, depth + 1)
            ),
        }
    }

    fn section(&mut self, name: &str) -> String {
        let signs = self.some(
            3,
            &[
                r#"<tempo bpm="77"/>"#,
                r#"<meter><choice values="3/4 5/8"/></meter>"#,
                r#"<key name="E minor"/>"#,
                r#"<dynamics><segment to="2" origin="p" goal="f"/></dynamics>"#,
            ],
        );
        let harmony = if self.below(2) == 0 { self.harmony() } else { String::new() };
        let parts: String = (0..self.below(4))
            .map(|index| format!(r#"<part voice="v{index}">{}</part>"#, self.music(index, 1)))
            .collect();
        format!(
            r#"<section name="{name}" {}>{signs}{harmony}{parts}</section>"#,
            self.some(2, &[r#"length="2 bars""#])
        )
    }

    fn voice(&mut self, index: usize) -> String {
        let mute = if index == 0 { self.some(4, &[r#"mute="true""#]) } else { String::new() };
        let attributes = self.some(6, &[r#"at="1/4""#, r#"swing="2/3""#, r#"chords="@h""#]);
        let held = self.some(
            6,
            &[
                r#"<tempo bpm="90"/>"#,
                r#"<meter signature="3/4"/>"#,
                r#"<rules><fresh last="1" weight="1"/></rules>"#,
            ],
        );
        let music: String = (0..self.below(3)).map(|_| self.music(index, 0)).collect();
        format!(r#"<voice name="v{index}" {mute} {attributes}>{held}{music}</voice>"#)
    }

    fn spec(&mut self) -> String {
        let (length, harmony) = (self.some(3, &[r#"length="5""#]), self.harmony());
        let meter = self.some(4, &[r#"<meter><choice values="4/4 7/8"/></meter>"#]);
        let rules = self.some(5, &[r#"<rules><no-parallels weight="1"/></rules>"#]);
        let voices: String = (0..3).map(|index| self.voice(index)).collect();
        let sections = self.section("A") + &self.section("B");
        let mut play = || {
            format!(
                r#"<play section="@next" {}/>"#,
                self.some(
                    3,
                    &[r#"vary="true""#, r#"repeat="@few""#, r#"transpose="2""#, r#"without="v1""#]
                )
            )
        };
        let form = play() + &play();
        format!(
            r#"<score {length}>{meter}{harmony}<choir>{rules}{voices}</choir>{sections}<form>{form}</form>
            <phrase name="p"><notes>C4 E:1/8 G [B D]:1/2</notes></phrase><phrase name="q"><generate count="3" pitch="@wide"/></phrase>
            <source name="which"><choice values="@p @q"/></source><source name="next"><choice values="@A @B"/></source>
            <source name="few"><integers min="1" max="3"/></source><source name="flag"><choice values="true false"/></source>
            <source name="time"><choice values="1/8 1/4 1/3"/></source><source name="wide"><uniform min="C3" max="C6"/></source></score>"#
        )
    }
}

#[test]
fn they_render_and_stream_alike() {
    let refusals = ["searched for together", "would start before time 0"];
    let mut rendered = 0;
    for seed in 0..120 {
        let spec = Inventor(Stream::new(seed)).spec();
        println!("{spec}");
        let piece = ordinate_spec::read("piece.xml", spec.as_bytes(), "".as_ref()).unwrap();
        match piece.render() {
            Ok(_) => {
                holds_stream_to_render(&piece);
                rendered += 1;
            }
            Err(error) => {
                assert!(refusals.iter().any(|it| error.to_string().contains(it)), "{error}")
            }
        }
    }
    assert!(rendered > 90, "{rendered}");
}
