/* The picture: a piano roll over the waveform, as SVG. */
#ifndef PLOT_PLOT_H
#define PLOT_PLOT_H

#include "base/text.h"
#include "render/renderer.h"

/* Renders the plan's selection, which must hold at least one frame, and reports to its progress
 * function. Works in the arena of `svg`, whose recovery point the caller has set. Returns
 * SCOREC_OK, SCOREC_ERROR_MEMORY or SCOREC_CANCELLED. */
scorec_status plot_svg(const Score *score, const RenderPlan *plan, Text *svg, scorec_log *log);

#endif
