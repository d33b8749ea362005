<?xml version="1.0" encoding="UTF-8"?>
<!--
  A theme and three variations for violin and guitar.

  In the first, a Markov chain that has learned the theme muses on it over open fifths. In the second, a grammar
  divides each bar into beats and each beat into a figure, which follows the theme's chords. The third is the
  theme again, an octave higher and moved into the major. Each is a section, with its own tempo and dynamics.

  Change first: the chain's `order`; at 1 it strays, and at 3 it quotes. Then reorder the form.
-->
<score version="1" title="Variations on a Lantern Song" seed="1">
  <meter signature="3/4"/>
  <key name="E minor"/>
  <voice name="Violin" instrument="violin"/>
  <voice name="Guitar" instrument="guitar"/>

  <harmony name="h" chords="Em | G | Am | Bm | C | Am | Bm | Em"/>
  <phrase name="tune">
    <notes>
      E4:3/8 F#:1/8 G:1/4 | B:1/2 A:1/8 G | A:3/8 G:1/8 E:1/4 | F#:1/2 B3:1/4 |
      E:3/8 F#:1/8 G:1/4 | C:1/2 B:1/8 A | G:3/8 A:1/8 F#:1/4 | E:3/4 |
    </notes>
  </phrase>
  <source name="waltz"><cycle values="0 [2 3 4] [2 3 4]"/></source>

  <section name="Theme" length="8 bars">
    <tempo bpm="88"/><dynamics value="mp"/>
    <part voice="Violin"><play phrase="@tune"/></part>
    <part voice="Guitar"><generate scale="@h" anchor="E2" degree="@waltz"/></part>
  </section>

  <section name="Musing" length="8 bars">
    <tempo bpm="76"/><dynamics value="p"/>
    <harmony name="drone" chords="E5 | % | % | % | A5 | % | E5 | B5"/>
    <part voice="Violin">
      <generate length="7 bars">
        <pitch><markov learn="@tune" order="2" start="B4"/></pitch>
        <duration><choice values="[3/8 1/8 1/4] [1/8 1/8 1/8 1/8 1/4] [1/4 1/12 1/12 1/12 1/4] [1/2 1/8 1/8]"><frame size="4"/></choice></duration>
      </generate>
      <note pitch="F#4" duration="1/2"/>
    </part>
    <part voice="Guitar"><generate gate="2" scale="@drone" anchor="E2"><degree><cycle values="0 1 2"/></degree></generate></part>
  </section>

  <section name="Running" length="8 bars">
    <tempo bpm="104"/><dynamics><segment to="bar 9" origin="mp" goal="f"/></dynamics>
    <part voice="Violin">
      <generate duration="1/16" scale="@h.scale" anchor="E4">
        <slur><cycle values="true true true false"/></slur>
        <degree>
          <grammar axiom="bar bar bar bar bar bar bar last" depth="2" symbols="-1 0 1 2 3 4 5 6 7 9" values="-1 0 1 2 3 4 5 6 7 9">
            <rule symbol="bar" into="turn climb fall" weight="2"/>
            <rule symbol="bar" into="climb fall turn"/>
            <rule symbol="last" into="turn climb soar"/>
            <rule symbol="turn" into="0 -1 0 2"/>
            <rule symbol="turn" into="2 1 0 2"/>
            <rule symbol="climb" into="0 2 4 5"/>
            <rule symbol="climb" into="2 3 4 6"/>
            <rule symbol="fall" into="7 6 5 4"/>
            <rule symbol="fall" into="7 4 2 4"/>
            <rule symbol="soar" into="7 9 7 4"/>
          </grammar>
        </degree>
      </generate>
    </part>
    <part voice="Guitar"><generate scale="@h" anchor="E2" degree="@waltz" articulation="staccato"/></part>
  </section>

  <section name="Major">
    <key name="E major"/>
    <tempo><segment to="bar 7" origin="92"/><segment to="bar 11" goal="60"/></tempo>
    <dynamics><segment from="bar 7" to="bar 10" origin="f" goal="p"/></dynamics>
    <harmony name="bright" chords="E | G#m | A | B | C#m | A | B | E"/>
    <part voice="Violin">
      <play phrase="@tune" transpose="12" scale="E minor" into="E major"/>
      <notes>E5:3/8 F#:1/8 G#:1/4 | B:3/4!fermata |</notes>
    </part>
    <part voice="Guitar">
      <generate length="8 bars" duration="1/12" gate="2" scale="@bright" anchor="E2"><degree><cycle values="0 2 3 4 5 6 5 4 3"/></degree></generate>
      <notes marks="arpeggio">[A2 A3 C# E]:3/4 | [E2 B E G# B E]!fermata |</notes>
    </part>
  </section>

  <form>
    <play section="@Theme"/>
    <play section="@Musing" marker="I. Musing"/>
    <play section="@Running" marker="II. Running"/>
    <play section="@Major" marker="III. In the major"/>
  </form>
</score>
