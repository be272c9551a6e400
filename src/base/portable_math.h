/* The C library's sin, exp2, log and pow differ between systems in the last bit. These use only
 * exactly rounded operations, so they give the same bits everywhere, within a few units of the
 * last place of the true value. Whatever leads to a sample or a snapshot uses them. */
#ifndef BASE_PORTABLE_MATH_H
#define BASE_PORTABLE_MATH_H

#define PORTABLE_PI 3.141592653589793
#define PORTABLE_LN2 0.6931471805599453
/* log2(1000): an attenuation of 60 dB, as a power of two. */
#define LOG2_OF_1000 9.965784284662087

/* Exact for whole x. 0 below -1000, and x is capped at 1000. */
double portable_exp2(double x);
/* Exact for powers of two. x must be positive and finite. */
double portable_log2(double x);
/* sin(2 pi turns) and cos(2 pi turns). */
double portable_sin_turns(double turns);
double portable_cos_turns(double turns);

double portable_level_from_db(double db);
double portable_db_from_level(double level);

#endif
