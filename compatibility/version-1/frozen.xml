<?xml version="1.0" encoding="UTF-8"?>
<score version="1" title="Everything" composer="Anon." seed="5" length="133/4">
  <tempo beat="3/8">
    <segment to="6" origin="60" goal="72.5"/>
    <segment from="7" to="35/4" goal="50" curve="spline"/>
  </tempo>
  <meter signature="3/4" pickup="1/8"/>
  <meter at="49/8" signature="3+2+2/8"/>
  <key name="F minor"/>
  <key at="49/8" name="D dorian"/>
  <marker at="13/4" text="A"/>

  <contour name="floor" loop="true">
    <segment to="1/3" origin="61" goal="69" curve="exponential"/>
    <segment to="2" goal="63.86" curve="step"/>
  </contour>

  <choir name="Strings">
    <voice name="Violin" instrument="violin" channel="2" clef="treble">
      <control name="pan" value="64"/>
      <control name="expression">
        <segment from="7/8" to="19/8" origin="40" goal="127"/>
      </control>
      <rest duration="7/8"/>
      <!-- bar 2 -->
      <note pitch="G4" duration="1/4" velocity="fff" gate="1/2" glide="-2" slur="true"/>
      <note pitch="G3" duration="3/4" velocity="mp" glide="14" articulation="marcato" instrument="pizzicato strings"/>
      <note at="9/8" pitch="D4" duration="3/4" velocity="mp" glide="7" articulation="marcato" instrument="pizzicato strings"/>
      <rest duration="5/4"/>
      <!-- bar 5 -->
      <note pitch="60" duration="1/4" velocity="p" articulation="staccato"/>
      <note pitch="62" duration="1/4" velocity="100" articulation="staccato"/>
      <note pitch="64" duration="1/4" velocity="p" articulation="staccato"/>
      <!-- bar 6 -->
      <note pitch="B3" duration="3/16" velocity="mp"/>
      <note pitch="58.5" duration="3/16" velocity="mp"/>
      <note pitch="C#2" duration="3/8" velocity="mp"/>
      <!-- bar 7 -->
      <note pitch="[E3 G3 B3]" duration="1/8" velocity="mp"/>
      <rest duration="1/8"/>
      <note pitch="F4" duration="1/8" velocity="mp"/>
      <note pitch="B3" duration="3/16" velocity="mp"/>
      <note pitch="58.5" duration="3/16" velocity="mp"/>
      <!-- bar 8 -->
      <note pitch="C#2" duration="3/8" velocity="mp"/>
      <note pitch="[E3 G3 B3]" duration="1/8" velocity="mp"/>
      <rest duration="1/8"/>
      <note pitch="F4" duration="1/8" velocity="mp"/>
      <rest duration="21/4"/>
      <!-- bar 15 -->
      <note pitch="63" duration="1/8" velocity="mp"/>
      <note pitch="57" duration="1/12" velocity="mp"/>
      <rest duration="1/12"/>
      <note pitch="[63 67 71]" duration="1/12" velocity="mp"/>
      <note pitch="86" duration="1/4" velocity="mp"/>
      <note pitch="63.5" duration="1/8" velocity="mp"/>
      <note pitch="63" duration="1/8" velocity="mp"/>
      <!-- bar 16 -->
      <note pitch="57" duration="1/12" velocity="mp"/>
      <rest duration="1/12"/>
      <note pitch="[63 67 71]" duration="1/12" velocity="mp"/>
      <note pitch="86" duration="1/4" velocity="mp"/>
      <note pitch="63.5" duration="1/8" velocity="mp"/>
      <note pitch="63" duration="1/8" velocity="mp"/>
      <note pitch="57" duration="1/12" velocity="mp"/>
    </voice>

    <choir>
      <voice name="Cello" instrument="cello">
        <control name="pan" value="64"/>
        <dynamics>
          <segment to="1/16" origin="33" goal="37.9375"/>
          <segment to="481/3840" goal="42.875"/>
          <segment to="361/1920" goal="47.8125"/>
          <segment to="241/960" goal="52.75"/>
          <segment to="201/640" goal="57.6875"/>
          <segment to="2897/7680" goal="62.625"/>
          <segment to="3383/7680" goal="67.5625"/>
          <segment to="3871/7680" goal="72.5"/>
          <segment to="1453/2560" goal="77.4375"/>
          <segment to="101/160" goal="82.375"/>
          <segment to="2669/3840" goal="87.3125"/>
          <segment to="1943/2560" goal="92.25"/>
          <segment to="2107/2560" goal="97.1875"/>
          <segment to="3407/3840" goal="102.125"/>
          <segment to="7309/7680" goal="107.0625"/>
          <segment to="1951/1920" goal="112"/>
          <segment from="7933/3840" to="16379/7680" origin="33" goal="37.9375"/>
          <segment to="5631/2560" goal="42.875"/>
          <segment to="34/15" goal="47.8125"/>
          <segment to="4481/1920" goal="52.75"/>
          <segment to="6147/2560" goal="57.6875"/>
          <segment to="18959/7680" goal="62.625"/>
          <segment to="6493/2560" goal="67.5625"/>
          <segment to="19999/7680" goal="72.5"/>
          <segment to="20521/7680" goal="77.4375"/>
          <segment to="5261/1920" goal="82.375"/>
          <segment to="337/120" goal="87.3125"/>
          <segment to="22093/7680" goal="92.25"/>
          <segment to="22619/7680" goal="97.1875"/>
          <segment to="11573/3840" goal="102.125"/>
          <segment to="11837/3840" goal="107.0625"/>
          <segment to="2017/640" goal="112"/>
          <segment from="5473/1280" to="173/40" origin="33" goal="36.39453125"/>
          <segment to="5599/1280" goal="39.7890625"/>
          <segment to="16987/3840" goal="43.18359375"/>
          <segment to="11451/2560" goal="46.578125"/>
          <segment to="5789/1280" goal="49.97265625"/>
          <segment to="17557/3840" goal="53.3671875"/>
          <segment to="1479/320" goal="56.76171875"/>
          <segment to="17939/3840" goal="60.15625"/>
          <segment to="12087/2560" goal="63.55078125"/>
          <segment to="9161/1920" goal="66.9453125"/>
          <segment to="9257/1920" goal="70.33984375"/>
          <segment to="9353/1920" goal="73.734375"/>
          <segment to="18899/3840" goal="77.12890625"/>
          <segment to="38183/7680" goal="80.5234375"/>
          <segment to="3857/768" goal="83.91796875"/>
          <segment to="38957/7680" goal="87.3125"/>
        </dynamics>
        <!-- bar 0 -->
        <note pitch="C2" duration="7933/3840" velocity="p"/>
        <note at="0" pitch="67.017858" duration="1/16" velocity="pp" gate="1/2"/>
        <rest duration="241/3840"/>
        <!-- bar 1 -->
        <note pitch="67.017858" duration="241/3840" velocity="43" gate="563/1000" articulation="accent"/>
        <note pitch="71.998308" duration="121/1920" velocity="48" gate="297/500" slur="true"/>
        <note pitch="71.998308" duration="323/2560" velocity="53" gate="5/8" articulation="accent" slur="true"/>
        <rest duration="487/3840"/>
        <note pitch="71.998308" duration="977/7680" velocity="73" gate="3/4" slur="true"/>
        <rest duration="327/2560"/>
        <note pitch="71.998308" duration="41/640" velocity="92" gate="7/8" articulation="accent" slur="true"/>
        <note pitch="71.998308" duration="247/1920" velocity="97" gate="453/500"/>
        <!-- bar 2 -->
        <note pitch="71.998308" duration="991/7680" velocity="107" gate="969/1000" articulation="accent"/>
        <note pitch="71.998308" duration="199/1536" velocity="ff"/>
        <note pitch="71.998308" duration="25/192" velocity="ff" articulation="accent" slur="true"/>
        <note pitch="71.998308" duration="1003/7680" velocity="ff" slur="true"/>
        <note pitch="71.998308" duration="503/7680" velocity="ff" articulation="accent" slur="true"/>
        <rest duration="271/512"/>
        <!-- bar 3 -->
        <note pitch="C2" duration="4243/1920" velocity="p"/>
        <note at="7933/3840" pitch="63.861445" duration="257/1280" velocity="pp" gate="1/2" slur="true"/>
        <note pitch="71.998308" duration="1033/7680" velocity="48" gate="297/500" articulation="accent"/>
        <!-- bar 4 -->
        <note pitch="71.998308" duration="173/1280" velocity="58" gate="82/125" slur="true"/>
        <note pitch="71.998308" duration="13/192" velocity="68" gate="719/1000" articulation="accent" slur="true"/>
        <note pitch="71.998308" duration="209/1536" velocity="73" gate="3/4" slur="true"/>
        <note pitch="71.998308" duration="1049/7680" velocity="82" gate="813/1000" articulation="accent" slur="true"/>
        <note pitch="71.998308" duration="527/2560" velocity="92" gate="7/8" slur="true"/>
        <note pitch="71.998308" duration="53/768" velocity="107" gate="969/1000" articulation="accent"/>
        <!-- bar 5 -->
        <note pitch="71.998308" duration="133/640" velocity="ff" slur="true"/>
        <note pitch="71.998308" duration="1069/7680" velocity="ff" articulation="accent"/>
        <note pitch="71.998308" duration="269/1280" velocity="ff" slur="true"/>
        <rest duration="871/1536"/>
        <!-- bar 6 -->
        <note pitch="[71.998308 74.037408]" duration="55/768" velocity="pp" gate="1/2"/>
        <note pitch="[71.998308 74.037408]" duration="1657/7680" velocity="38" gate="531/1000" articulation="accent" slur="true"/>
        <note pitch="[71.998308 74.037408]" duration="37/512" velocity="53" gate="5/8"/>
        <!-- bar 7 -->
        <note pitch="[71.998308 74.037408]" duration="139/1920" velocity="58" gate="82/125" articulation="accent"/>
        <note pitch="[71.998308 74.037408]" duration="1117/7680" velocity="63" gate="86/125" slur="true"/>
      </voice>
    </choir>
  </choir>

  <voice name="drums" instrument="drums" swing="2/3" swing-unit="1/16">
    <!-- bar 0 -->
    <note pitch="snare" duration="1/8" velocity="63"/>
    <rest duration="1/16"/>
    <!-- bar 1 -->
    <note pitch="kick" duration="1/16" velocity="68"/>
    <note pitch="[clap open-hat]" duration="1/8" velocity="83"/>
    <rest duration="1/16"/>
    <note pitch="[clap open-hat]" duration="1/16" velocity="86"/>
    <note pitch="kick" duration="1/8" velocity="88"/>
    <rest duration="1/16"/>
    <note pitch="[clap open-hat]" duration="1/16" velocity="71"/>
    <rest duration="1/8"/>
    <!-- bar 2 -->
    <note pitch="[clap open-hat]" duration="1/16" velocity="67"/>
    <note pitch="kick" duration="1/16" velocity="77"/>
  </voice>

  <voice name="tenor sax" instrument="tenor sax">
    <!-- bar 0 -->
    <note pitch="61.894737" duration="169/640" glide="-0.631579"/>
    <note at="0" pitch="62.526316" duration="1/1920" glide="-1.263158"/>
    <rest duration="253/960"/>
    <!-- bar 1 -->
    <note pitch="62.526316" duration="17/240" glide="4.421052"/>
    <note pitch="62.526316" duration="71/384" glide="6.315789"/>
    <note pitch="61.894737" duration="17/160" glide="6.947368"/>
    <note pitch="61.894737" duration="219/320" glide="6.947368"/>
    <!-- bar 2 -->
    <note pitch="61.894737" duration="13/960" glide="6.947368"/>
    <note pitch="61.894737" duration="47/640" glide="6.947368"/>
    <note pitch="60" duration="51/128" glide="8.842105"/>
    <!-- bar 3 -->
    <note pitch="61.894737" duration="1/640" glide="6.947368"/>
    <note pitch="61.263158" duration="13/60" glide="7.578947"/>
  </voice>

  <voice name="Bass" instrument="piano">
    <!-- bar 0 -->
    <note pitch="C3" duration="1/2"/>
    <!-- bar 1 -->
    <note pitch="F3" duration="1/2"/>
    <!-- bar 2 -->
    <note pitch="G3" duration="1/2"/>
    <note pitch="C3" duration="1/2"/>
  </voice>

  <voice name="Descant" instrument="piano">
    <!-- bar 0 -->
    <note pitch="C5" duration="1/2"/>
    <!-- bar 1 -->
    <note pitch="D5" duration="1/2"/>
    <!-- bar 2 -->
    <note pitch="E5" duration="1/2"/>
    <note pitch="C5" duration="1/2"/>
  </voice>
</score>
