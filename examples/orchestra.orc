; A small orchestra for the Csound scores that Ordinate writes.
;
;   ordinate render scores/first.xml -o first.sco
;   csound -o first.wav examples/orchestra.orc first.sco
;
; Each sound is an `i 1` statement:
;   p2 start, p3 length (seconds)     p4 amplitude (0 to 1)
;   p5, p6 frequency at the onset and at the release (hertz)
;   p7 voice (from 1)                 p8 General MIDI instrument (1 to 128), or 0 for drums
;   p9, p10 gain at the onset and at the release      p11 pan (0 to 1)

sr = 44100
ksmps = 16
nchnls = 2
0dbfs = 1

; Room for a dozen voices at mezzo forte.
giLevel = 0.32
giTone ftgen 0, 0, 16384, 10, 1, 0.4, 0.2, 0.1, 0.05

instr 1
  ; The fades lie inside the note, so that it sounds for just its length.
  aEnvelope linen p4 * giLevel, min(0.005, p3 / 4), p3, min(0.02, p3 / 4)

  if p8 > 0 then
    ; An exponential line in hertz is an even glide in semitones.
    aFrequency expon p5, p3, p6
    aSound poscil aEnvelope, aFrequency, giTone
  else
    aDecay expon 1, 0.3, 0.001
    ; Keys 35 and 36, below 67 Hz, are bass drums; the others are noise, brighter on higher keys.
    if p5 < 67 then
      aSound poscil aEnvelope * sqrt(aDecay), p5 * (0.7 + aDecay)
    else
      aNoise rand aEnvelope * aDecay
      aSound butterhp aNoise, min(p5 * p5 / 4, 8000)
    endif
  endif

  aGain line p9, p3, p10
  aLeft, aRight pan2 aSound * aGain, p11
  outs aLeft, aRight
endin
