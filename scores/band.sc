// A song without words for a studio band, on the built-in instruments alone.
title "Ferry at Six"
tempo 108
key d major

master { reverb(decay 1.8s, damping 55%)  echo(time 3/16, feedback 25%) }

// The mixing desk: a voice with one of these names starts with that sound, level and place.
instrument singer  { use flute    volume -9db   reverb 22%  echo 10% }
instrument synth   { use lead     volume -8db   reverb 18%  echo 16%  portamento 35ms }
instrument chimes  { use bell     volume -13db  reverb 35%  pan 0.3 }
instrument horns   { use brass    volume -15db  reverb 22%  pan 0.35 }
instrument violins { use strings  volume -18db  reverb 35%  pan -0.25 }
instrument keys    { use epiano   volume -17db  reverb 15%  pan 0.45 }
instrument picking { use guitar   volume -16db  reverb 15%  pan -0.55  gate 180% }
instrument low     { use bass     volume -9db   gate 92% }
instrument drums   { volume -9db   reverb 8% }
instrument cymbals { volume -12db  reverb 10%  pan 0.25 }

pattern soft_beat { grid 1/8  { kick "x..x x..."  rim "..x. ..x." } }
pattern full_beat { grid 1/16 { kick "x... ...x ..x. ...."  snare ".... x... .... x..."  clap ".... .... .... x..." } }
pattern fill      { kick:4 snare:8 kick  snare:16 snare hightom hightom  tom tom lowtom lowtom | }
pattern hats      { grid 1/8 { hat "XxXx XxXx" } }
pattern open_hats { grid 1/8 { hat "XxXx XxX."  openhat ".... ...x" } }

pattern intro {
  voice chimes  { r:4 b4:8 d5 f:4 e:8 d | e:4. a4:8~ a:2 | r:4 g:8 b d5:4 f | e:1 | }
  voice picking { g3:8 d4 f d b3 d4 f d | f3 c4 e c a3 c4 e c | e3 b d4 b3 g b d4 b3 | a2 e3 g d4 a2 e3 g c4 | }
  voice keys    { [b3 d4 f]:1 | [a3 c4 e] | [g3 b d4] | [g3 d4 e]:2 [g3 c4 e] | }
  voice low     { r:1*3 | r:2 a1:4 b:8 c2 | }
  voice cymbals { r:1*2 | hats open_hats }
}

pattern verse {
  voice singer {
    r:4 a4:8 d5 f:4 (e:8 d) | e:4. a4:8~ a:2 | r:4 b:8 d5 f:4 a:8 f~ | f:2. r:4 |
    r:8 b b a b:4 (a:8 f) | a:4. d:8~ d:4 (e:8 f) | g:4 f:8 e~ e:4 (d:8 b4) | (d5:2 c:4) r |
  }
  voice picking {
    d3:8 a d4 f e d a3 d4 | c3 a c4 e a e c a3 | b2 f3 b d4 f d b3 f | a2 f3 a d4 f a f d |
    g3 b d4 f g f d b3 | f a d4 e f e d a3 | e g b d4 e d b3 g | a2 e3 g d4 a2 e3 g c4 |
  }
  voice keys {
    [a3 d4 f]:1 | [a3 c4 e] | [a3 d4 f] | [a3 d4 f]:4. [a3 c4 f]:2+8 |
    [b3 d4 f]:1 | [a3 d4 e] | [g3 b d4] | [g3 d4 e]:2 [g3 c4 e] |
  }
  voice low {
    d2:4. d:8 d:2 | c:4. c:8 c:2 | b1:4. b:8 b:2 | a:4. a:8 a:4 d2 |
    g:4. g:8 g:2 | f:4. f:8 f:2 | e:4. e:8 e:4 b1 | a:4. a:8 a:4 c2:8 d |
  }
  voice drums   { volume -11db  soft_beat*8 }
  voice cymbals { repeat 2 { hats*3 open_hats } }
}

// Everything climbs by step towards the chorus.
pattern climb {
  voice singer  { r:8 e5 e f g:4 e | r:8 f f g a:4 f | r:8 g g a b:4 d6 | (d:2 c:4) r | }
  voice violins {
    volume -27db  volume -17db over 4 bars
    [g4 b]:1 | [a c5] | [b4 d5] | [a4 e5] |
  }
  voice picking {
    figure { 1:8 2 3 4 }  [e3 b d4 g]:1 | [f3 c4 e a] | [g3 d4 f b] | [a3 e4 g d5]:2 r |
  }
  voice keys    { [b3 d4 g]:2*2 | [c e a]*2 | [d f b]*2 | [d e g] [c e g] | }
  voice low     { e2:8*8 | f*8 | g*8 | a*4 a1 a2 e f | }
  voice drums   { repeat 3 { kick:4 [kick snare] kick [kick snare] | } fill }
  voice cymbals { hats*2 open_hats hat:8*4 r:2 | }
}

pattern chorus {
  voice synth {
    b5:4. a:8~ a:4 (f:8 g | a:4.) e:8~ e:2 | a:4. f:8~ f:4 (e:8 f | d:4.) b4:8~ b:4 (d5:8 f |
    g:4.) f:8~ f:4 (g:8 b | bb:4.) a:8~ a:4 g | f a:8 e~ e:4 (f:8 e | d:2.) r:4 |
  }
  // The horns answer in the gaps of the tune.
  voice horns {
    r:1 | r:2 r:8 [c4 e] [d f] [e g] | [f a]:2 r | r:2 [d f]:8. [d f]:16 r:4 |
    r:1 | [d bb]:1 | [d a]:4. [c g]:2+8 | [d f]:4 r:8 [a3 f4] [b3 g4] [d a]:4. |
  }
  voice violins { [b4 d5]:1 | [a4 c5]~ | [a4 c5] | [f4 b] | [g b] | [g d5] | [f4 d5]:4. [g4 c5]:2+8 | [f4 a]:1 | }
  voice picking {
    g3:8 d4 g d b3 d4 g d | a3 e4 a e c e a e | f3 c4 f c a3 c4 e c | b2 f3 b d4 f d b3 f |
    e b e4 b3 g b d4 b3 | g d4 e d bb3 d4 g d | a3 d4 f a3 c4 e g e | d3 a d4 e f e d a3 |
  }
  voice keys {
    [b3 d4 g]:4.*2 [b3 d4 f]:4 | [a3 c4 e]:4.*2 r:4 | [a3 c4 e]:4.*2 [a3 c4 f]:4 | [a3 d4 f]:4.*2 r:4 |
    [g3 b d4]:4.*2 [g3 b e4]:4 | [bb3 d4 e]:4.*2 r:4 | [a3 d4 f]:4. [g3 c4 e]:2+8 | [f3 a d4]:1 |
  }
  voice low {
    g2:4. g:16 g r:8 g d g | a:4. a:16 a r:8 a e g | f:4. f:16 f r:8 f c a1 | b:4. b:16 b r:8 b d2 f |
    e:4. e:16 e r:8 e b1 e2 | g:4. g:16 g r:8 g d g | a:4. a1:8 r a b c2 | d:4. d:8 r d e f |
  }
  voice drums   { full_beat*7 fill }
  voice cymbals { crash:4 ride:8*6 | repeat 6 { repeat 4 { ride:8! ride } | } ride:8*4 r:2 | }
}

pattern outro {
  tempo 80 over 2 bars
  voice singer  { r:4 b4:8 d5 f:4 (e:8 d) | e:4. d:8~ d:4 bb4 | volume -23db over 1 bar  a:1 | }
  voice chimes  { r:1*2 | r:4 a5:8 e6 f:2 | }
  voice violins { [b3 f4]:1 | [bb3 e4] | volume -29db over 1 bar  [a3 f4] | }
  voice picking { g3:8 d4 f d b3 d4 f d | g3 d4 e d bb3 d4 e:4 | gate 100%  [d3 a e4]:1 | }
  voice keys    { [b3 d4 f]:1 | [bb3 d4 e] | [a3 c4 f] | }
  voice low     { g2:1 | g:2. a1:4 | d2:1 | }
  voice drums   { kick:1 | r | kick | }
  voice cymbals { crash:1 | r | ride | }
}

intro verse climb chorus outro
