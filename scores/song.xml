<?xml version="1.0" encoding="UTF-8"?>
<!--
  A song for voice and piano, ready for the stand: `-o song.pdf`.

  The tune and its words are written out. Under them the left hand takes the root of each chord, and the right hand
  draws a new order for the notes of the chord in every bar, so the water never runs the same way twice.

  Change first: the seed, which changes only the piano. Then give the right hand other tones of the chord to shuffle.
-->
<score version="1" title="The River Keeps No Record" seed="2">
  <meter signature="3/4"/>
  <key name="D minor"/>
  <tempo text="Andante">
    <segment to="bar 17" origin="84"/>
    <segment to="bar 21" goal="66"/>
  </tempo>
  <marker at="bar 11" text="A"/>
  <harmony name="h" chords="Dm | % | Dm | Bb | Gm | Am | F | C | Bb | F | Gm | Dm | Bb | C | Dm | Gm | Am | Dm | Bb | Gm | D"/>

  <voice name="Voice" instrument="soprano">
    <dynamics>
      <segment to="bar 10+1/2" origin="mp"/>
      <segment to="bar 12" goal="f"/>
      <segment from="bar 15" to="bar 18" goal="p"/>
    </dynamics>
    <notes at="bar 2+1/2" text="semplice" lyrics="
        The riv- er keeps no rec- ord of the rain,
        it takes what falls and car- ries it to sea;
        and I, who thought _ to hold you here a- gain,
        stand on the bank _ and let the wa- ter be.">
      A4:1/4 | D:1/2 A:1/4 | Bb:1/2 F:1/4 | G:3/8 A:1/8 Bb G | A:3/8 rest:1/8
      A:1/4 | C:1/2 A:1/4 | G:1/2 E:1/4 | F:3/8 G:1/8 A Bb | A:3/8 rest:1/8
      A:1/4 | Bb:1/2 D:1/4 | (F:3/8 E:1/8) D:1/4 | D:3/8 C:1/8 Bb D | {D5}C:3/4!breath |
      D:3/8 C:1/8 A:1/4 | (Bb A) G | A:3/8 G:1/8 F E | D:3/4 |
    </notes>
  </voice>

  <voice name="Piano" instrument="piano">
    <dynamics>
      <segment to="bar 11" origin="p"/>
      <segment to="bar 12" goal="mf"/>
      <segment from="bar 15" to="bar 19" goal="pp"/>
    </dynamics>
    <together>
      <generate length="20 bars" duration="1/8" scale="@h" anchor="G3" staff="upper">
        <strike><cycle values="0 1 1 1 1 1"/></strike>
        <slur><cycle values="false true true true true false"/></slur>
        <degree><series values="1 2 3"/></degree>
      </generate>
      <generate length="20 bars" duration="@h" scale="@h.bass" anchor="G1" degree="[0 1]" staff="lower"/>
    </together>
    <note pitch="[D2 A2 D3 A3 D4 F#4]" duration="3/4" marks="arpeggio fermata"/>
  </voice>
</score>
