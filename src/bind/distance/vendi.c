#include "core/distance/vendi.h"

#include "bind/base/vector.h"

#include <math.h>

/* score(distances, scale), under the similarity exp(-(d / scale)²). Where a distance depends on its
 * direction, d is the mean of the two. */
static int vendi_score(lua_State *L) {
  double scale = vg_check_number(L, 2, "scale", 1e-300, 1e300), score = 0;
  size_t count = vg_check_array(L, 1, "distances", VG_VENDI_MAX_COUNT);
  if (count == 0) return vg_return_number(L, 0);
  double *similarities = lua_newuserdatauv(L, sizeof(double) * count * count, 0);
  vg_rows rows = vg_check_rows(L, 1, "distances", (int)count);
  if ((size_t)rows.count != count) vg_fail(L, "distances: changed during the call");
  for (int i = 0; i < rows.count; i++)
    for (int j = 0; j <= i; j++) {
      double d = (vg_vector_get(rows.rows[i], j) / 2 + vg_vector_get(rows.rows[j], i) / 2) / scale;
      similarities[i * count + j] = similarities[j * count + i] = exp(-d * d);
    }
  vg_check_status(L, vg_vendi_score(similarities, rows.count, &score), "variety");
  return vg_return_number(L, score);
}

VG_MODULE(vendi) {
  static const luaL_Reg functions[] = {{"score", vendi_score}, {NULL, NULL}};
  return vg_open(L, functions, NULL);
}
