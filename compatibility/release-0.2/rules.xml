<?xml version="1.0" encoding="UTF-8"?>
<!-- Rules in a choir, a voice and a generator, each with all its attributes. It is a test, not music. -->
<score version="1" title="Rules" seed="3">
  <harmony name="h" every="1/2" chords="I IV V7 I vi ii V I"/>
  <choir>
    <rules>
      <complete scale="@h"/><resolve scale="@h"/><ordered/><spacing max="12"/><no-parallels/><leap max="9"/>
      <no-direct weight="1" from="1" to="3" on="1"/>
      <complete scale="@h" from="1" to="3" on="1" weight="1"/>
      <resolve scale="@h" from="1" to="3" on="1" weight="1"/>
      <ordered from="1" to="3" on="1" weight="1"/>
      <spacing max="7" from="1" to="3" on="1" weight="2"/>
    </rules>
    <voice name="S"><generate name="v" duration="@h" scale="@h"><pitch><uniform min="C4" max="G5"/></pitch></generate></voice>
    <voice name="A"><generate like="@v"><pitch><uniform min="G3" max="C5"/></pitch></generate></voice>
    <voice name="T"><generate like="@v"><pitch><uniform min="C3" max="G4"/></pitch></generate></voice>
    <voice name="B"><generate like="@v"><pitch><uniform min="E2" max="C4"/></pitch></generate></voice>
  </choir>
  <voice name="Descant">
    <rules><leap max="4"/><in scale="@h" on="@h"/></rules>
    <note pitch="E5"/>
    <generate name="line" length="7/4" scale="C major"><pitch><uniform min="C5" max="C6"/></pitch></generate>
    <generate like="@line" length="2">
      <rules>
        <range min="E5" on="1" weight="1"/>
        <leap max="2" from="2" to="4" on="1/2" weight="2"/>
        <fresh last="2" from="2" to="4" on="1/2" weight="1"/>
        <start pitch="G5" from="2" to="4" on="1/2" weight="3"/>
        <end pitch="C6" from="2" to="4" on="1/2" weight="3"/>
        <intervals with="B" allow="3 4 8 9" from="2" to="4" on="1/2" weight="1"/>
        <above with="S" from="2" to="4" on="1/2" weight="1"/>
        <below with="S" from="2" to="3" on="1" weight="1"/>
        <no-parallels with="B" intervals="0 5 7" from="2" to="4" on="1/2" weight="1"/>
        <in scale="C major-pentatonic" from="2" to="4" weight="1"/>
      </rules>
    </generate>
  </voice>
</score>
