/* The waveform: a panel for each channel, with the overloads marked. */
#ifndef PLOT_WAVEFORM_H
#define PLOT_WAVEFORM_H

#include "plot/levels.h"

#define OVERLOAD_COLOUR "#d1242f"

double waveform_height(const WaveformLevels *levels);
/* The panels' backgrounds and scales, which are the same for every strip. */
void waveform_draw_panels(Text *svg, const WaveformLevels *levels, double top);
void waveform_draw(Text *svg, const WaveformLevels *levels, const StripLevels *part, double top);

#endif
