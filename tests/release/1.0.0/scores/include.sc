master { rate 8000 }
include "parts/riff.sc"
include "parts/sounds.sc"
tempo 480  use reed  riff*2
