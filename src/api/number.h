/* The numbers in options' values, read the same in every locale. Each must be the whole text. */
#ifndef API_NUMBER_H
#define API_NUMBER_H

#include <stdbool.h>
#include <stdint.h>

bool number_parse_whole(const char *text, uint64_t lowest, uint64_t highest, uint64_t *number);
/* A decimal number followed by exactly this unit. */
bool number_parse_quantity(const char *text, const char *unit, double *number);
/* As in a score: 0.5, 50% or -6db. None may pass full scale. */
bool number_parse_level(const char *text, double *level);

#endif
