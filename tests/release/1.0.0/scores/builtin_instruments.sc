master { rate 22050 }
tempo 480
voice piano { use piano c3:2 g4 }  sync
voice epiano { use epiano c3:2 g4 }  sync
voice organ { use organ c3:2 g4 }  sync
voice bell { use bell c3:2 g4 }  sync
voice marimba { use marimba c3:2 g4 }  sync
voice pluck { use pluck c3:2 g4 }  sync
voice guitar { use guitar c3:2 g4 }  sync
voice bass { use bass c3:2 g4 }  sync
voice synthbass { use synthbass c3:2 g4 }  sync
voice lead { use lead c3:2 g4 }  sync
voice pad { use pad c3:2 g4 }  sync
voice strings { use strings c3:2 g4 }  sync
voice brass { use brass c3:2 g4 }  sync
voice flute { use flute c3:2 g4 }  sync
voice chip { use chip c3:2 g4 }  sync
