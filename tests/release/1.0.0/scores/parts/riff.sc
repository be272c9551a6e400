include "sounds.sc"
pattern riff { c:8 e g e }
