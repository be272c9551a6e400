// One tune on two waves.
tempo 240

pattern tune {
  (a4:4 b d5:2 |                    // in a slur, the oscillator never stops
   d->c:4 c->d                      // two glides
   volume 0 over 1/4  d->c) r |     // a third that fades out, and a rest
}

wave sine  tune
wave saw   tune
