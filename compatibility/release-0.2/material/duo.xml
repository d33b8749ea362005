<?xml version="1.0" encoding="UTF-8"?>
<!-- What form.xml includes. The tempo is passed over. -->
<score version="1">
  <tempo bpm="33"/>
  <phrase name="call"><notes>G4:1/8 C E:1/4 | F:1/8 D B:1/4 |</notes></phrase>
  <choir name="Duo">
    <voice name="Flute" instrument="flute"/>
    <voice name="Piano" instrument="piano"/>
  </choir>
  <section name="Coda"><part voice="Flute"><note pitch="C5" marks="fermata"/></part></section>
</score>
