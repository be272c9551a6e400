master { rate 22050 }
tempo 480
voice kick { kick:2 kick! }  sync
voice snare { snare:2 snare! }  sync
voice clap { clap:2 clap! }  sync
voice rim { rim:2 rim! }  sync
voice hat { hat:2 hat! }  sync
voice openhat { openhat:2 openhat! }  sync
voice lowtom { lowtom:2 lowtom! }  sync
voice tom { tom:2 tom! }  sync
voice hightom { hightom:2 hightom! }  sync
voice crash { crash:2 crash! }  sync
voice ride { ride:2 ride! }  sync
voice cowbell { cowbell:2 cowbell! }  sync
