<?xml version="1.0" encoding="UTF-8"?>
<!--
  A cloud for seven strings: density, tendency masks and glissandi.

  All the players share one generator. Its notes fall at random, as thickly as `density` says, between the
  `floor` and the `ceiling` of the player's own choir. The masks open from a single D, so the unison frays,
  spreads over more than four octaves and breaks off. Plucked drops follow, and the bows slide home to a chord of D.

  Change first: the peak of `density`. Then redraw a floor or a ceiling, or give the cloud another scale.
-->
<score version="1" title="Weather Front" seed="1">
  <tempo bpm="66"/>
  <marker text="Haze"/>
  <marker at="bar 8" text="Gathering"/>
  <marker at="bar 14" text="Squall"/>
  <marker at="bar 18" text="Drops"/>
  <marker at="bar 22" text="Clearing"/>

  <!-- Notes in a bar, for each player. -->
  <contour name="density">
    <segment to="bar 15" origin="0.8" goal="8" curve="exponential"/>
    <segment from="bar 18" to="bar 22" origin="6" goal="1.5" curve="exponential"/>
  </contour>
  <contour name="sliding"><segment to="bar 12" origin="0.1" goal="1.5"/></contour>
  <dynamics>
    <segment to="bar 8" origin="pp" goal="mp"/>
    <segment to="bar 16" goal="fff"/>
    <segment from="bar 18" to="bar 22" origin="mf" goal="p"/>
    <segment to="bar 26" goal="ppp"/>
  </dynamics>

  <choir name="Violins">
    <contour name="floor"><segment from="bar 3" to="bar 16" origin="D4" goal="A5" curve="spline"/></contour>
    <contour name="ceiling"><segment from="bar 2" to="bar 15" origin="D4" goal="A6"/></contour>
    <voice name="Violin 1" instrument="violin">
      <generate name="cloud" length="16" density="@density" grid="1/16" scale="D half-whole">
        <!-- Waits of random length, cut so that none is too short to play. -->
        <duration><exponential mean="0.7" min="0.55" max="2.5"/></duration>
        <pitch><uniform min="@floor" max="@ceiling"><balance/></uniform></pitch>
        <glide><choice values="0 -3 -1 1 3" weights="2 @sliding @sliding @sliding @sliding"/></glide>
      </generate>
      <generate name="drops" like="@cloud" at="bar 18" length="4" instrument="pizzicato strings"
                scale="D major-pentatonic" glide="0" sustain="1/16"/>
      <note pitch="A5" glide-to="F#5" duration="2"/><note pitch="F#5" duration="2"/>
    </voice>
    <voice name="Violin 2" instrument="violin">
      <generate like="@cloud" at="1/2" length="31/2"/>
      <generate like="@drops" at="bar 18"/>
      <note pitch="G5" glide-to="E5" duration="2"/><note pitch="E5" duration="2"/>
    </voice>
    <voice name="Violin 3" instrument="violin">
      <generate like="@cloud" at="bar 3" length="14"/>
      <generate like="@drops" at="bar 18"/>
      <note pitch="C5" glide-to="A4" duration="2"/><note pitch="A4" duration="2"/>
    </voice>
  </choir>

  <choir name="Violas">
    <contour name="floor"><segment from="bar 3" to="bar 16" origin="D4" goal="G3"/></contour>
    <contour name="ceiling"><segment from="bar 3" to="bar 16" origin="D4" goal="D5"/></contour>
    <voice name="Viola 1" instrument="viola">
      <generate like="@cloud" at="bar 2" length="15"/>
      <generate like="@drops" at="bar 18"/>
      <note pitch="Eb4" glide-to="D4" duration="2"/><note pitch="D4" duration="2"/>
    </voice>
    <voice name="Viola 2" instrument="viola">
      <generate like="@cloud" at="bar 5" length="12"/>
      <generate like="@drops" at="bar 18"/>
      <note pitch="G3" glide-to="A3" duration="2"/><note pitch="A3" duration="2"/>
    </voice>
  </choir>

  <choir name="Cellos">
    <contour name="floor"><segment from="bar 3" to="bar 15" origin="D4" goal="Eb2"/></contour>
    <contour name="ceiling"><segment from="bar 4" to="bar 16" origin="D4" goal="D3" curve="spline"/></contour>
    <voice name="Cello 1" instrument="cello">
      <generate like="@cloud" at="bar 4" length="13"/>
      <generate like="@drops" at="bar 18"/>
      <note pitch="Ab2" glide-to="A2" duration="2"/><note pitch="A2" duration="2"/>
    </voice>
    <voice name="Cello 2" instrument="cello">
      <generate like="@cloud" at="bar 7" length="10"/>
      <!-- One note outlasts the squall. -->
      <note pitch="D2" duration="9" velocity="pp"/>
    </voice>
  </choir>
</score>
