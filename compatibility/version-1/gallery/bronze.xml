<?xml version="1.0" encoding="UTF-8"?>
<!--
  Chaos for tuned percussion, in a tuning read from the Scala file bronze.scl.

  The logistic map plays the running line. While its `rate` climbs, a rocking pair splits into figures of four
  and eight, and then breaks up; at 3.84 a figure of three appears out of the disorder. Beneath it, a slow
  melody wanders and comes home every four bars. Two players share that melody, one tuned a little sharp,
  so that each note shimmers.

  Change first: the cents in bronze.scl, or name any other Scala file. Then hold `rate` at a value you like.
-->
<score version="1" title="Bronze Garden" seed="1">
  <tempo>
    <segment to="bar 5" origin="76"/>
    <segment to="bar 21" goal="108"/>
    <segment from="bar 25" to="bar 33" goal="60"/>
  </tempo>
  <marker text="Two"/>
  <marker at="bar 9" text="Doubling"/>
  <marker at="bar 17" text="Three"/>
  <marker at="bar 21" text="Chaos"/>
  <marker at="bar 29" text="Two again"/>
  <dynamics>
    <segment to="bar 21" origin="p" goal="f"/>
    <segment from="bar 25" to="bar 33" goal="pp"/>
  </dynamics>

  <scale name="bronze" root="C#4" file="bronze.scl"/>
  <scale name="sharp" root="C#4+24c" file="bronze.scl"/>
  <contour name="rate">
    <segment to="bar 9" origin="3.05" goal="3.45"/>
    <segment to="bar 17" goal="3.7"/>
    <segment to="bar 21" origin="3.84"/>
    <segment to="bar 25" origin="3.9" goal="3.99"/>
    <segment to="bar 29" origin="3.7" goal="3.3"/>
    <segment to="bar 33" goal="2.8"/>
  </contour>

  <voice name="Runner" instrument="celesta" clef="treble">
    <generate at="bar 3" length="30 bars" scale="@bronze">
      <duration>
        <segment to="bar 9" origin="1/8"/>
        <segment to="bar 29" origin="1/16"/>
        <segment to="bar 33" origin="1/8"/>
      </duration>
      <degree><integers min="2" max="12"><logistic-map rate="@rate"/></integers></degree>
    </generate>
    <generate count="1" duration="2" scale="@bronze" degree="10"/>
  </voice>

  <choir name="Pair">
    <!-- Both players draw from one stream, and so agree. Each bridge lasts four bars. -->
    <source name="melody">
      <integers min="-2" max="5"><bolt origin="0.3" goal="0.45" deviation="0.3" length="8" stream="pair"/></integers>
    </source>
    <voice name="Low" instrument="vibraphone">
      <control name="pan" value="40"/>
      <generate name="core" length="32 bars" duration="1/2" scale="@bronze" degree="@melody"/>
      <generate count="1" duration="2" scale="@bronze" degree="0"/>
    </voice>
    <voice name="High" instrument="vibraphone">
      <control name="pan" value="88"/>
      <generate like="@core" scale="@sharp"/>
      <generate count="1" duration="2" scale="@sharp" degree="0"/>
    </voice>
  </choir>

  <voice name="Marimba" instrument="marimba" clef="bass">
    <generate length="34 bars" scale="@bronze">
      <duration><cycle values="2 1 1"/></duration>
      <degree><cycle values="-10 -7 -6"/></degree>
    </generate>
  </voice>
</score>
