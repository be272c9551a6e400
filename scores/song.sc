// One tune on two waves.
tempo 240

pattern tune {
  (a4:4 b d5:2) |                              // a slur
  d->c:4 c->d  volume 0 over 1/4  d->c  r |    // three glides, the last fading out
}

wave sine  tune
wave saw   tune
