master { rate 8000  channels 1  bits 8  peaks clip  dither off  compressor off }
volume 2  pan 1  c:8
