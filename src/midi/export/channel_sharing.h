/* Lets a note join others that are under the same fade, bend or pan sweep, though it starts at
 * another time. Its key and velocity are chosen to suit what the channel is already doing. */
#ifndef MIDI_EXPORT_CHANNEL_SHARING_H
#define MIDI_EXPORT_CHANNEL_SHARING_H

#include "midi/export/note_messages.h"

/* What a channel does for the notes that it has, in steps. In each point, `key` is the bend in
 * semitones and `level` is the gain of the expression. */
typedef VECTOR(ControlPoint) ChannelPlan;

/* Adds what the note does from its `control_start` on. */
void sharing_extend_plan(Arena *arena, ChannelPlan *plan, const NoteMessages *messages);
/* How the note would be struck to sound right under a plan that holds up to `plan_end`. False if it
 * cannot be. */
bool sharing_find_basis(const Export *export, const ChannelPlan *plan, Tick plan_end,
                        const NoteMessages *messages, NoteBasis *basis);

#endif
