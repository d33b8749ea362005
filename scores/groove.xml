<?xml version="1.0" encoding="UTF-8"?>
<!--
  A groove for sextet: Euclidean rhythms, sieves and swing.

  The rhythm section steps in swung sixteenths, and `strike` says which steps sound. Euclid spreads so many
  hits evenly over a cycle; a sieve names steps by their remainders, so that 8@4 is the backbeat. The keys
  and the bass read one chart of chords, so they agree whatever their rhythms.
  The horns have a written head, and the saxophone's solo is new with each seed.

  Change first: `hits` and `rotate` in any euclid. Then the chords, or the swing: 1/2 is straight.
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
  <harmony name="changes" chords="Gm7 | Ebmaj7 | Cm7 | D7sus4" loop="true"/>

  <choir name="Horns">
    <phrase name="head">
      <notes>
        G4:1/8 Bb:1/16 rest:1/8 C:1/16 D:1/4 rest:1/8 F:1/16 D:3/16 | rest:1/4 Bb:1/16 C:1/8 Bb:1/16 G:1/4 rest |
        G:1/8 Bb:1/16 rest:1/8 C:1/16 Eb:1/4 rest:1/8 D:1/16 Bb:3/16 | C!marcato C!marcato D:1/8!marcato rest:1/2 |
      </notes>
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
    <voice name="Keys" instrument="electric piano" clef="treble" chords="@changes" swing="3/5" swing-unit="1/16">
      <control name="pan" loop="true"><segment to="1" origin="30" goal="98"/><segment to="2" goal="30"/></control>
      <generate at="bar 5" length="32 bars" duration="1/16" sustain="1/8" gate="3/4" velocity="mp"
                scale="@changes" voicing="rootless" pitch="A4">
        <strike><euclid hits="5" steps="16" rotate="14"/></strike>
      </generate>
      <note pitch="[Bb3 D4 E4 A4]" duration="1"/>
    </voice>
    <voice name="Bass" instrument="electric bass" swing="3/5" swing-unit="1/16">
      <generate name="bass" at="bar 5" length="20 bars" duration="1/16" sustain="1/8" scale="@changes" anchor="G1">
        <strike><sieve formula="16@0 or 16@3 or 8@6 or 32@10 or 32@24 or 32@28"/></strike>
        <!-- The root, the fifth or the octave. Each chord starts on its root. -->
        <degree><choice values="0 2 4" weights="2 1 2"/></degree>
        <rules><in scale="@changes.bass" on="@changes"/></rules>
      </generate>
      <generate like="@bass" at="bar 29" length="8 bars"/>
      <note pitch="G1" duration="1"/>
    </voice>
    <voice name="Congas" instrument="drums" swing="3/5" swing-unit="1/16">
      <generate length="36 bars" duration="1/16">
        <strike><euclid hits="7" steps="16" rotate="2"/></strike>
        <pitch><choice values="mute-hi-conga open-hi-conga low-conga" weights="3 2 1"/></pitch>
        <shift><normal mean="0" deviation="5"/></shift>
      </generate>
    </voice>
    <voice name="Drums" instrument="drums" swing="3/5" swing-unit="1/16">
      <phrase name="beat">
        <together>
          <generate length="15/4" duration="1/16" pitch="hat" velocity="mp"><strike><sieve formula="2@0 or 5@3"/></strike></generate>
          <generate length="15/4" duration="1/16" pitch="snare" articulation="accent"><strike><sieve formula="8@4"/></strike></generate>
          <generate length="15/4" duration="1/16" pitch="kick"><strike><euclid hits="5" steps="16" rotate="6"/></strike></generate>
        </together>
        <notes>snare:1/16 snare high-tom low-tom</notes>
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
