<?xml version="1.0" encoding="UTF-8"?>
<!--
  Counterpoint for string trio, over a ground of four bars.

  Only the cello and the last cadence are written out. The viola is searched for against the cello, and the
  violin against both. Rules without a weight are strict: no parallel fifths or octaves, no crossing, no tritone
  leap. Those with a weight are taste, and the search finds the line that offends least. A discord costs much
  on a beat and little off it, so passing notes appear by themselves. A moving range gives the violin its arch.

  Change first: the seed. Then run `ordinate check`, which lists the preferences that were broken, and weigh
  them again: with the violin's `leap max="2"` at 0.1 in place of 4, it sings in arpeggios.
-->
<score version="1" title="Two Paths over One Ground" seed="1">
  <key name="D minor"/>
  <tempo><segment to="bar 22" origin="80"/><segment to="bar 25" goal="58"/></tempo>
  <marker at="bar 5" text="Singing"/>
  <marker at="bar 13" text="Flowing"/>
  <marker at="bar 21" text="Settling"/>
  <dynamics>
    <segment to="bar 9" origin="p"/>
    <segment from="bar 13" to="bar 17" origin="mp" goal="f"/>
    <segment from="bar 20" to="bar 24" goal="p"/>
  </dynamics>

  <!-- The price of a discord, through each half bar. -->
  <contour name="stress" loop="true">
    <segment to="1/8" origin="100"/><segment to="1/4" origin="1"/>
    <segment to="3/8" origin="6"/><segment to="1/2" origin="1"/>
  </contour>
  <!-- Each turn of the ground closes on a long note. -->
  <contour name="repose" loop="true"><segment to="7/2" origin="0.2"/><segment to="4" origin="1000"/></contour>

  <voice name="Violin" instrument="violin">
    <contour name="floor">
      <segment from="bar 5" to="bar 18" origin="D4" goal="F5"/><segment to="bar 23" goal="Bb4"/>
    </contour>
    <contour name="ceiling">
      <segment from="bar 5" to="bar 18" origin="D5" goal="E6"/><segment to="bar 23" goal="F5"/>
    </contour>
    <contour name="flow">
      <segment from="bar 7" to="bar 17" origin="0" goal="9"/><segment from="bar 19" to="bar 22" goal="0"/>
    </contour>
    <generate at="bar 5" length="19 bars" scale="D minor">
      <duration>
        <choice values="1/2 [1/4 1/4] [3/8 1/8] [1/4 1/8 1/8] [1/8 1/8 1/8 1/8]" weights="@repose 2 1 @flow @flow"/>
      </duration>
      <pitch><uniform min="D4" max="D6"/></pitch>
      <rules>
        <start pitch="A4 D5"/>
        <end pitch="Bb4 D5"/>
        <leap max="5" allow="7"/>
        <fresh last="1"/>
        <above with="Viola"/>
        <no-parallels with="Cello"/>
        <no-parallels with="Viola"/>
        <range min="@floor" max="@ceiling" weight="20"/>
        <intervals with="Cello" allow="0 3 4 7 8 9" weight="@stress"/>
        <intervals with="Viola" allow="0 3 4 5 7 8 9" weight="@stress"/>
        <no-direct with="Cello" weight="3"/>
        <leap max="2" weight="4"/>
        <fresh last="2" weight="3"/>
      </rules>
    </generate>
    <notes pitches="D5 C#5 D5" durations="3/4 1/4 1"/>
  </voice>

  <voice name="Viola" instrument="viola">
    <!-- It leads at first, and makes way as the violin quickens. -->
    <contour name="motion"><segment from="bar 4" to="bar 6" origin="6" goal="0.15"/></contour>
    <contour name="floor">
      <segment from="bar 9" to="bar 18" origin="G3" goal="F4"/><segment to="bar 23" goal="G3"/>
    </contour>
    <generate length="23 bars" scale="D minor">
      <duration><choice values="1/2 [1/4 1/4]" weights="@repose @motion"/></duration>
      <pitch><uniform min="G3" max="C5"/></pitch>
      <rules>
        <start pitch="A3 D4"/>
        <end pitch="D4"/>
        <range max="G4" to="bar 13"/>
        <range max="G4" from="bar 21"/>
        <leap max="5" allow="7"/>
        <intervals with="Cello" allow="0 3 4 7 8 9"/>
        <no-parallels with="Cello"/>
        <range min="@floor" weight="10"/>
        <intervals with="Cello" allow="3 4 7 8 9" weight="2"/>
        <leap max="2" weight="2"/>
        <fresh last="2" weight="3"/>
      </rules>
    </generate>
    <notes pitches="Bb3 A3 G3 F#3" durations="1/2 1/4 1/4 1"/>
  </voice>

  <voice name="Cello" instrument="cello">
    <repeat times="6"><notes pitches="D3 F3 E3 C3 D3 Bb2 G2 A2" durations="1/2"/></repeat>
    <note pitch="D2" duration="1"/>
  </voice>
</score>
