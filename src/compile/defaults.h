/* What holds until a score says otherwise. */
#ifndef COMPILE_DEFAULTS_H
#define COMPILE_DEFAULTS_H

#include "compile/program.h"

#define DEFAULT_TEMPO ((Fraction){120, 1})

VoiceSettings default_voice_settings(void);
MasterDraft default_master(void);
/* mf */
double default_volume(void);

#endif
