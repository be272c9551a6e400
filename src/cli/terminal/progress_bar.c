#include "cli/terminal/progress_bar.h"

#include <stdio.h>
#include <sys/stat.h>
#include <time.h>

#include "cli/system/signals.h"

enum {
    BAR_CELLS = 30,
    LINE_CELLS = BAR_CELLS + 7
};
static const double FIRST_DRAW_SECONDS = 0.5, REDRAW_SECONDS = 0.1;

double monotonic_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void progress_begin(ProgressBar *bar, const char *output) {
    *bar = (ProgressBar){.is_wanted = report_shows_progress(),
                         .next_draw_seconds = monotonic_seconds() + FIRST_DRAW_SECONDS};
    struct stat file;
    sigemptyset(&bar->held_signals);
    if (!output || stat(output, &file) != 0 || S_ISREG(file.st_mode)) {
        signals_hold(&bar->held_signals);
    }
}

bool progress_continues(void *context, double done) {
    (void)done;
    return !signals_are_pending(&((ProgressBar *)context)->held_signals);
}

bool progress_update(void *context, double done) {
    ProgressBar *bar = context;
    if (bar->is_wanted && monotonic_seconds() >= bar->next_draw_seconds) {
        fputs("\r[", stderr);
        for (int cell = 0; cell < BAR_CELLS; cell++) {
            fputc(cell + 1 <= done * BAR_CELLS ? '#' : '.', stderr);
        }
        fprintf(stderr, "] %3d%%", (int)(100 * done));
        fflush(stderr);
        bar->is_drawn = true;
        bar->next_draw_seconds = monotonic_seconds() + REDRAW_SECONDS;
    }
    return progress_continues(bar, done);
}

void progress_erase(ProgressBar *bar) {
    if (bar->is_drawn) {
        fprintf(stderr, "\r%*s\r", LINE_CELLS, "");
        fflush(stderr);
        bar->is_drawn = false;
    }
}

void progress_end(ProgressBar *bar) {
    progress_erase(bar);
    signals_release(&bar->held_signals);
}
