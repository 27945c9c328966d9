/* How much of two texts matches, by Ratcliff and Obershelp's rule as Python's difflib has it. */
#ifndef VG_MATCHING_H
#define VG_MATCHING_H

#include <stdint.h>

enum { VG_MATCHING_MAX_LENGTH = 4096 };

/* The length of the longest run that the texts share, plus the same for what lies to the left of it
 * and to the right. If `b` has 200 bytes or more, a run is sought without the bytes that fill more
 * than a hundredth of it, and is then grown over any equal bytes. */
int vg_matching_bytes(const uint8_t *a, int a_length, const uint8_t *b, int b_length);

#endif
