<?xml version="1.0" encoding="UTF-8"?>
<!-- An ensemble for other specs to include. -->
<score version="1">
  <voice name="Flute" instrument="flute"><control name="pan" value="40"/></voice>
  <voice name="Viola" instrument="viola"/>
  <voice name="Cello" instrument="cello"><control name="pan" value="88"/></voice>
</score>
