// A tuning tone: three seconds of a sine at 440 Hz.
wave sine
440hz:3s
