// Plays the notes of `ordinate play piece.xml --osc 127.0.0.1:57120` in SuperCollider.
// Evaluate the whole block, and then start Ordinate.
(
s.waitForBoot {
	SynthDef(\ordinate, { |out = 0, freq = 440, amp = 0.1, length = 1, pan = 0|
		var envelope = Env.linen(0.005, length, 0.15).ar(Done.freeSelf);
		var tone = LPF.ar(Saw.ar(freq), (freq * 4).min(16000));
		OffsetOut.ar(out, Pan2.ar(tone * envelope, pan, amp));
	}).add;
	s.sync;

	OSCdef(\ordinate, { |message, time|
		var voice, pitch, velocity, length;
		# voice, pitch, velocity, length = message[1..];
		// `time` is when the note is due; 50 ms more keep the server from being late.
		// Choose a sound by `voice`, which is a Symbol.
		s.makeBundle(time - SystemClock.seconds + 0.05, {
			Synth(\ordinate, [
				\freq, pitch.midicps,
				\amp, (velocity / 127).squared * 0.3,
				\length, length
			]);
		});
	}, '/ordinate/note').fix;

	("Listening on port" + NetAddr.langPort).postln;
};
)
