<?xml version="1.0" encoding="UTF-8"?>
<!-- Every element but the sources, and every form of value. It is a test, not music. -->
<score version="1" title="Everything" composer="Anon." seed="5" length="bar 40" xml:lang="en"
       xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
       xsi:noNamespaceSchemaLocation="../../schemas/score.xsd">
  <marker at="bar 5+1/8" text="A"/>
  <meter signature="3/4" pickup="1:8"/>
  <meter at="bar 9" signature="3+2+2/8"/>
  <key name="F minor"/>
  <key at="bar 9" name="D dorian"/>
  <tempo beat="3/8">
    <segment to="8 bars" origin="60" goal="72,5"/>
    <segment from="bar 10" to="bar 12" goal="50" curve="spline"/>
  </tempo>

  <contour name="floor" loop="true">
    <segment to="1/4+1/12" origin="C♯4" goal="440Hz" curve="exponential"/>
    <segment to="2" goal="E4-14c" curve="step"/>
  </contour>
  <contour name="swell" time="local"><segment to="1" origin="pp" goal="ff"/></contour>
  <source name="coin"><trial p="0,5"/></source>
  <source name="fifth" value="7"/>
  <scale name="steps" root="D3" steps="2 2 1 2 2 2 1"/>
  <scale name="just" root="261.6Hz" ratios="9/8, 5/4, 3/2, 2"/>
  <scale name="cents" cents="150 700 1200"/>
  <scale name="edo" edo="19"/>
  <scale name="sieve" sieve="3@0 or (4@1 and not 5@2)"/>
  <phrase name="theme" seed="3">
    <notes pitches="c4 F#3 rest [C4 E4 G4] Bb5 60.5" durations="1/8 [1/12 1/12 1/12] 0.25"/>
  </phrase>

  <choir name="Strings">
    <dynamics value="mp"/>
    <control name="pan" value="64"/>
    <voice name="Violin" instrument="violin" channel="2" clef="treble" at="bar 2" seed="9">
      <control number="11"><segment to="2 bars" origin="40" goal="127"/></control>
      <note pitch=" G4 " duration=" 1/4 " velocity="fff" gate="0.5" glide="−2" slur="true"/>
      <note pitch="[G3 D4]" duration="1 bar" glide-to="A4" articulation="marcato" instrument="46">
      </note>
      <rest duration="3:8"/>
      <notes pitches="60, 62, 64" velocities="p 100" articulation="staccato" at="bar 4"/>
      <play phrase="@theme" rotate="1/8" reverse="true" invert="C4" transpose="-1" stretch="3/2" repeat="2"/>
      <play phrase="theme" degrees="2" scale="@steps" length="2 bars" end="bar 16"/>
    </voice>
    <choir>
      <voice name="Cello" instrument="cello">
        <tempo bpm="90"/>
        <dynamics loop="true"><segment to="2" origin="p" goal="f"/></dynamics>
        <repeat times="2">
          <together>
            <note pitch="C2" duration="2"/>
            <generate name="verse" length="2 bars" scale="@just" velocity="@swell" rests="skip" strike="0.8">
              <duration unit="1/16" grid="1/48"><integers min="1" max="3"/></duration>
              <pitch><uniform min="@floor" max="D5"><brownian deviation="1/10"/></uniform></pitch>
              <gate time="local"><segment to="1" origin="0.5" goal="1"/></gate>
              <glide value="0"/>
              <articulation><cycle values="none accent"/></articulation>
              <slur value="@coin"/>
            </generate>
          </together>
        </repeat>
        <generate like="@verse" count="6" seed="2" chord="2"/>
      </voice>
    </choir>
  </choir>

  <voice instrument="drums" swing="2/3" swing-unit="1/16">
    <generate count="12" duration="[1/8 1/16 1/16]">
      <pitch><choice values="kick snare [open-hat clap]" weights="4 2 @fifth"><balance/></choice></pitch>
      <strike><euclid hits="5" steps="8"/></strike>
      <velocity><normal mean="mf" deviation="8" min="p" max="ff"/></velocity>
    </generate>
  </voice>

  <voice instrument="tenor sax" keep="8">
    <generate length="2" scale="@edo">
      <density value="6"/>
      <duration><exponential mean="1"/></duration>
      <degree><poisson mean="4"><product><random/><voss/></product></poisson></degree>
      <sustain value="@duration"/>
      <chord value="1"/>
      <glide-to value="@floor"/>
    </generate>
  </voice>

  <voice name="Bass"><notes pitches="C3 F3 G3 C3" durations="1/2" slur="within"/></voice>
  <voice name="Descant">
    <generate count="4" duration="1/2" scale="C major">
      <pitch><uniform min="C4" max="C6"/></pitch>
      <rules>
        <range min="E4" max="A5" from="0" to="bar 4"/>
        <leap max="4" allow="5, 7"/>
        <fresh last="2" weight="0.5"/>
        <start pitch="G4 C5"/>
        <end pitch="C5"/>
        <intervals with="Bass" allow="0 3 4 7 8 9"/>
        <above with="Bass"/>
        <below with="Bass" weight="1"/>
        <no-parallels with="Bass"/>
        <no-direct with="Bass" intervals="7" weight="@fifth"/>
      </rules>
    </generate>
  </voice>
</score>
