/* Paints a hull as a finished sprite. The shape is raised into a relief of wings, plates, a
 * fuselage, engines and a cockpit, which is then lit from the top left in a few flat tones. */
#ifndef VG_LIVERY_H
#define VG_LIVERY_H

#include "core/domains/hull/hull.h"

enum {
  VG_LIVERY_HULL,
  VG_LIVERY_TRIM,
  VG_LIVERY_ACCENT,
  VG_LIVERY_GLASS,
  VG_LIVERY_GLOW,
  VG_LIVERY_COLORS
};

/* One pixel of the relief. */
typedef struct {
  float depth;   /* pixels to the nearest empty one; 0 outside the hull */
  float height;  /* in pixels */
  int16_t panel; /* a seam runs where it changes */
  uint8_t material;
  int8_t tone; /* added to that from the light */
} vg_relief;

/* Paints into a transparent image of the sprite's size. `relief` is scratch, one for each pixel. */
void vg_livery_paint(vg_image *image, const vg_hull *hull, const vg_color *colors, vg_rng *rng,
                     vg_relief *relief, const vg_interrupt *interrupt);

#endif
