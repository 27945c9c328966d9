/* The shades of a colour, as pixel artists ramp them: cooler into shadow and warmer into light. */
#ifndef VG_TONE_H
#define VG_TONE_H

#include "core/image/image.h"

enum { VG_DARKEST_TONE = -4, VG_LIGHTEST_TONE = 3 };

/* Tone 0 is the colour itself. Those past either end are taken as that end. */
static inline vg_color vg_tone(vg_color color, int tone) {
  vg_color end = tone < 0 ? (vg_color){14, 12, 34, 0} : (vg_color){255, 252, 236, 0};
  int steps = tone < VG_DARKEST_TONE ? VG_DARKEST_TONE : tone;
  steps = steps > VG_LIGHTEST_TONE ? VG_LIGHTEST_TONE : steps;
  int percent = steps < 0 ? -19 * steps : 24 * steps;
  return (vg_color){color.r + (end.r - color.r) * percent / 100,
                    color.g + (end.g - color.g) * percent / 100,
                    color.b + (end.b - color.b) * percent / 100, color.a};
}

#endif
