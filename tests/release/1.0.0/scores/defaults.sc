// No master block, so every default.
c:8 e
