<?xml version="1.0" encoding="UTF-8"?>
<!-- Every sign, and text that means something in XML and in LilyPond, for the engravers to read. -->
<score version="1" title="Signs &amp; &quot;#(words)&quot; \end %" composer="&lt;Anon.&gt; }">
  <key name="G major"/>
  <tempo bpm="90" text="Vif #1 \fine"/>
  <marker at="bar 3" text="$B &quot;"/>
  <voice name="Violin #1" instrument="violin">
    <generate count="22" duration="1/4" pitch="B4" text="#(display 1) \relative { %">
      <marks>
        <cycle values="staccato staccatissimo spiccato portato tenuto accent marcato breath trill mordent turn tremolo
                       let-ring harmonic up-bow down-bow sfz fp [accent mordent staccato] [trill fermata] none none"/>
      </marks>
    </generate>
    <note pitch="D5" duration="1" marks="trill" grace="B4 C5"/>
    <note pitch="[G3 D4 B4 G5]" duration="1/2" marks="arpeggio"/>
  </voice>
  <voice name="Clarinet" instrument="clarinet">
    <notes pitches="G4 A4 B4" durations="1/12" grace="F#4" marks="mordent"/>
    <note pitch="C5" duration="3/4" glide-to="G4" marks="fp"/>
    <rest duration="5"/>
    <note pitch="G4" duration="1" marks="tremolo fermata"/>
  </voice>
  <voice name="Tenor" instrument="tenor">
    <notes pitches="G3 A3 B3 C4 D4 rest D4 C4 B3 A3 G3 G3" lyrics="#(a) \b- &quot;c _ {d} 4 %e -- &lt;f&gt; é~ g_h"/>
  </voice>
  <voice name="Piano" instrument="piano">
    <together>
      <notes pitches="[B4 D5] [A4 C5] [G4 B4]" durations="1" marks="turn"/>
      <notes pitches="D4 E4 F#4 D4 G4 D4" durations="1/2" grace="C#4" staff="upper"/>
      <notes pitches="[G2 D3 B3] [D2 A2 F#3] [G2 D3]" durations="1" marks="arpeggio let-ring" staff="lower"/>
    </together>
  </voice>
  <voice name="Drums" instrument="drums">
    <notes pitches="snare snare" grace="snare" marks="accent"/>
    <note pitch="snare" duration="1" marks="tremolo"/>
    <note pitch="[kick crash]" duration="1/2" marks="let-ring"/>
  </voice>
</score>
