<?xml version="1.0" encoding="UTF-8"?>
<!--
  A groove for sextet: Euclidean rhythms, sieves and swing.

  The rhythm section steps in swung sixteenths, and `strike` says which steps sound. Euclid spreads so many
  hits evenly over a cycle; a sieve names steps by their remainders, so that 8@4 is the backbeat. The chord
  and the root of the bass are each held for a bar, so the harmony keeps time whatever the rhythm.
  The horns have a written head, and the saxophone's solo is new with each seed.

  Change first: `hits` and `rotate` in any euclid. Then the swing: 1/2 is straight, and 2/3 a shuffle.
-->
<score version="1" title="Remainder Street" seed="1">
  <key name="G minor"/>
  <tempo bpm="100"/>
  <marker text="Intro"/>
  <marker at="bar 9" text="Head"/>
  <marker at="bar 17" text="Solo"/>
  <marker at="bar 25" text="Break"/>
  <marker at="bar 29" text="Shout"/>
  <dynamics>
    <segment to="bar 9" origin="mp" goal="mf"/>
    <segment from="bar 17" to="bar 25" origin="mp" goal="f"/>
    <segment to="bar 29" origin="p" goal="f"/>
  </dynamics>

  <choir name="Horns">
    <phrase name="head">
      <notes pitches="G4 Bb4 rest C5 D5 rest F5 D5 rest" durations="1/8 1/16 1/8 1/16 1/4 1/8 1/16 3/16 1/4"/>
      <notes pitches="Bb4 C5 Bb4 G4 rest" durations="1/16 1/8 1/16 1/4 1/4"/>
      <notes pitches="G4 Bb4 rest C5 Eb5 rest D5 Bb4" durations="1/8 1/16 1/8 1/16 1/4 1/8 1/16 3/16"/>
      <notes pitches="C5 C5 D5 rest" durations="3/16 3/16 1/8 1/2" articulation="marcato"/>
    </phrase>
    <voice name="Trumpet" instrument="trumpet" swing="3/5" swing-unit="1/16">
      <control name="pan" value="44"/>
      <play at="bar 9" phrase="@head" repeat="2"/>
      <play at="bar 29" phrase="@head"/>
      <play phrase="@head" degrees="2" scale="G minor"/>
      <note pitch="A5" duration="1" articulation="accent"/>
    </voice>
    <voice name="Saxophone" instrument="tenor sax" swing="3/5" swing-unit="1/16">
      <control name="pan" value="84"/>
      <contour name="floor"><segment from="bar 17" to="bar 25" origin="0" goal="5"/></contour>
      <contour name="ceiling"><segment from="bar 17" to="bar 24" origin="4" goal="8"/></contour>
      <play at="bar 13" phrase="@head" transpose="-12"/>
      <repeat times="4">
        <rest duration="1/8"/>
        <generate length="11/8" scale="G3 minor-pentatonic" velocity="f">
          <duration><choice values="[1/16 1/16] 1/8 [3/16 1/16] 1/4" weights="6 3 2 1"/></duration>
          <degree><walk min="@floor" max="@ceiling"><choice values="-2 -1 1 2" weights="1 3 3 1"/></walk></degree>
        </generate>
        <rest duration="1/2"/>
      </repeat>
      <play at="bar 29" phrase="@head" transpose="-12" repeat="2"/>
      <note pitch="D5" duration="1" articulation="accent"/>
    </voice>
  </choir>

  <choir name="Rhythm">
    <voice name="Keys" instrument="electric piano" clef="treble" swing="3/5" swing-unit="1/16">
      <control name="pan" loop="true"><segment to="1" origin="30" goal="98"/><segment to="2" goal="30"/></control>
      <generate at="bar 5" length="32 bars" duration="1/16" sustain="1/8" gate="3/4" velocity="mp">
        <strike><euclid hits="5" steps="16" rotate="14"/></strike>
        <pitch><hold every="1 bar"><cycle values="[Bb3 D4 F4 A4] [Bb3 D4 F4 G4] [Bb3 D4 Eb4 G4] [A3 C4 D4 G4]"/></hold></pitch>
      </generate>
      <note pitch="[Bb3 D4 E4 A4]" duration="1"/>
    </voice>
    <voice name="Bass" instrument="electric bass" swing="3/5" swing-unit="1/16">
      <generate name="bass" at="bar 5" length="20 bars" duration="1/16" sustain="1/8">
        <strike><sieve formula="16@0 or 16@3 or 8@6 or 32@10 or 32@24 or 32@28"/></strike>
        <pitch>
          <sum>
            <hold every="1 bar"><cycle values="G1 Eb2 C2 D2"/></hold>
            <product><sieve formula="not 16@0"/><choice values="0 7 12" weights="2 1 2"/></product>
          </sum>
        </pitch>
      </generate>
      <generate like="@bass" at="bar 29" length="8 bars"/>
      <note pitch="G1" duration="1"/>
    </voice>
    <voice name="Congas" instrument="drums" swing="3/5" swing-unit="1/16">
      <generate length="36 bars" duration="1/16">
        <strike><euclid hits="7" steps="16" rotate="2"/></strike>
        <pitch><choice values="mute-hi-conga open-hi-conga low-conga" weights="3 2 1"/></pitch>
      </generate>
    </voice>
    <voice name="Drums" instrument="drums" swing="3/5" swing-unit="1/16">
      <phrase name="beat">
        <together>
          <generate length="15/4" duration="1/16" pitch="hat" velocity="mp"><strike><sieve formula="2@0 or 5@3"/></strike></generate>
          <generate length="15/4" duration="1/16" pitch="snare" articulation="accent"><strike><sieve formula="8@4"/></strike></generate>
          <generate length="15/4" duration="1/16" pitch="kick"><strike><euclid hits="5" steps="16" rotate="6"/></strike></generate>
        </together>
        <notes pitches="snare snare high-tom low-tom" durations="1/16"/>
      </phrase>
      <play phrase="@beat" repeat="6"/>
      <generate at="bar 27" length="2 bars" pitch="snare">
        <duration><group size="8"><cycle values="1/8 1/16 1/16"/></group></duration>
      </generate>
      <repeat times="2"><together><note pitch="crash"/><play phrase="@beat"/></together></repeat>
      <note pitch="[kick crash]" duration="1" articulation="accent"/>
    </voice>
  </choir>
</score>
