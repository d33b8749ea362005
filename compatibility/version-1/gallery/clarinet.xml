<?xml version="1.0" encoding="UTF-8"?>
<!--
  A solo for clarinet, balanced by statistical feedback.

  One list holds all the pitches of the piece, and another all its rhythms. Feedback always takes the value
  that is furthest behind its share, so a weight is heard within a phrase. The weights are contours: they
  hand the line from the lowest register to the highest and back, and from long notes to runs. Only the
  opening call, the cry at the top and the close are written out.

  Change first: the pitches in `gamut`. Then raise its `heterogeneity` to 5, and hear the balance loosen.
-->
<score version="1" title="Heron at Dusk" seed="1">
  <key name="D minor"/>
  <tempo>
    <segment to="bar 9" origin="66"/>
    <segment to="bar 21" goal="92"/>
    <segment from="bar 23" to="bar 31" origin="66" goal="52"/>
  </tempo>
  <marker text="Call"/>
  <marker at="bar 9" text="Song"/>
  <marker at="bar 15" text="Flight"/>
  <marker at="bar 21" text="Cry"/>
  <marker at="bar 25" text="Echo"/>

  <!-- The weights of four registers. A contour holds its last value through a gap. -->
  <contour name="low">
    <segment from="bar 6" to="bar 9" origin="2" goal="0"/>
    <segment from="bar 25" to="bar 28" goal="3"/>
  </contour>
  <contour name="throat">
    <segment to="bar 7" origin="0" goal="2"/>
    <segment from="bar 12" to="bar 15" goal="0"/>
    <segment from="bar 25" to="bar 29" origin="2" goal="0"/>
  </contour>
  <contour name="clarion">
    <segment from="bar 9" to="bar 12" origin="0" goal="2"/>
    <segment from="bar 17" to="bar 20" goal="0"/>
  </contour>
  <contour name="high">
    <segment from="bar 15" to="bar 18" origin="0" goal="2"/>
    <segment from="bar 21" to="bar 22" origin="0"/>
  </contour>
  <source name="gamut">
    <feedback heterogeneity="0.7"
        values="D3 F3 G3 A3  C4 D4 E4 F4  G4 A4 Bb4 D5  C#5 E5 F5 G5 Bb5"
        weights="@low @low @low @low  @throat @throat @throat @throat
                 @clarion @clarion @clarion @clarion  @high @high @high @high @high"/>
  </source>

  <!-- The weights of slow and of quick rhythms. -->
  <contour name="calm">
    <segment to="bar 16" origin="4" goal="0"/>
    <segment from="bar 25" to="bar 29" origin="4"/>
  </contour>
  <contour name="haste">
    <segment from="bar 8" to="bar 19" origin="0" goal="6"/>
    <segment from="bar 25" to="bar 29" origin="0"/>
  </contour>

  <voice name="Clarinet" instrument="clarinet">
    <dynamics>
      <segment to="bar 3" origin="p"/>
      <segment to="bar 9" goal="mp"/>
      <segment from="bar 13" to="bar 21" goal="ff"/>
      <segment from="bar 23" to="bar 25" origin="f" goal="p"/>
      <segment from="bar 27" to="bar 32" goal="ppp"/>
    </dynamics>
    <phrase name="call">
      <notes pitches="D3 A3 G3 F3 G3 A3" durations="1/2 3/8 1/24 1/24 1/24 3/4" slur="within"/>
      <rest duration="1/4"/>
    </phrase>

    <play phrase="@call"/>
    <repeat times="6">
      <!-- Three bars in one breath: a slurred line of half-bar cells, a note to land on, a rest. -->
      <generate name="line" length="2" pitch="@gamut" slur="true">
        <duration>
          <feedback weights="@calm @calm 2 2 @haste @haste"
              values="[1/4 1/4]  [3/8 1/8]  [1/4 1/8 1/8]  [1/4 1/12 1/12 1/12]
                      [1/8 1/16 1/16 1/16 1/16 1/16 1/16]  [1/12 1/12 1/12 1/20 1/20 1/20 1/20 1/20]"/>
        </duration>
      </generate>
      <generate name="landing" count="1" duration="3/4" pitch="@gamut" articulation="tenuto"/>
      <rest duration="1/4"/>
    </repeat>
    <notes pitches="A5 E6 D6 C#6 D6 E6 rest" durations="1/4 1/2 1/12 1/12 1/12 3/4 1/4" articulation="accent"/>
    <notes pitches="F6 D6 Bb5 A5 F5 D5 Bb4 A4 G4" durations="1/2 1/12 1/12 1/12 1/12 1/12 1/12 1/8 1/8" slur="true"/>
    <notes pitches="E4 rest" durations="1/2 1/4"/>
    <generate like="@line" length="3"/>
    <notes pitches="G3 rest" durations="1/2"/>
    <play phrase="@call"/>
    <notes pitches="F3 E3 D3" durations="1/4 1/4 3/2" slur="within"/>
  </voice>
</score>
