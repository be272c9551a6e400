/* The waveform: a lane for each channel, with the overloads marked. */
#ifndef PLOT_WAVEFORM_H
#define PLOT_WAVEFORM_H

#include "plot/levels.h"

#define OVERLOAD_COLOUR "#d1242f"

double waveform_height(const Levels *levels);
/* The lanes' backgrounds and scales, which are the same for every strip. */
void waveform_draw_lanes(Text *svg, const Levels *levels, double top);
void waveform_draw(Text *svg, const Levels *levels, const StripLevels *part, double top);

#endif
