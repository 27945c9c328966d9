/* Distances between points, and the scores made from the nearest. Under the distance "given" each
 * point is its row of distances to the population and then the archive, which is not passed. */
#include "core/neighbours/neighbours.h"
#include "bind/base/vector.h"
#include "core/neighbours/centroids.h"

#include <string.h>

static vg_metric check_metric(lua_State *L, int index) {
  static const char *const names[] = {"euclidean", "manhattan", "hamming", "cosine", "given", NULL};
  return vg_check_choice(L, index, "distance", names);
}

/* One list of the rows of both. Pushes its storage. */
static vg_rows join_rows(lua_State *L, vg_rows a, vg_rows b) {
  if (a.count + b.count > VG_MAX_ROWS) vg_fail(L, "points: expected at most %d", VG_MAX_ROWS);
  vg_rows both = {NULL, a.count + b.count, a.count ? a.length : b.length,
                  a.any_packed || b.any_packed};
  both.rows = lua_newuserdatauv(L, sizeof(const vg_vector *) * both.count, 0);
  memcpy(both.rows, a.rows, sizeof(const vg_vector *) * a.count);
  memcpy(both.rows + a.count, b.rows, sizeof(const vg_vector *) * b.count);
  return both;
}

static double *push_scratch(lua_State *L, size_t count) {
  return lua_newuserdatauv(L, sizeof(double) * count, 0);
}

static void run(lua_State *L, vg_rows all, vg_metric metric, vg_query query) {
  vg_point_set set;
  vg_status status = vg_point_set_open(&set, all.rows, all.count, metric, all.any_packed);
  query.set = &set;
  if (status == VG_OK) status = vg_neighbours(&query);
  vg_point_set_close(&set);
  vg_check_status(L, status, "nearest neighbours");
  vg_check_interrupt(L, &query.interrupt);
}

static const double *check_fitness(lua_State *L, int index, int count) {
  const vg_vector *fitness = vg_check_vector(L, index, "fitness");
  if (fitness->length != count || fitness->planes)
    vg_fail(L, "fitness: expected an array of %d numbers", count);
  return vg_vector_reals(fitness);
}

/* (points, archive, distance, k[, mode, fitness]) gives each point's mean distance to its nearest.
 * Mode "dominated" counts only fitter neighbours; "compete" also gives how many each one beats.
 * Mode "counted" also gives the work that it took. */
static int neighbours_novelty(lua_State *L) {
  vg_interrupt interrupt = vg_watch_interrupt(L);
  static const char *const modes[] = {"fast", "plain", "counted", "dominated", "compete", NULL};
  enum { FAST, PLAIN, COUNTED, DOMINATED, COMPETE };
  lua_settop(L, 6);
  vg_metric metric = check_metric(L, 3);
  vg_query query = {.k = (int)vg_check_integer(L, 4, "k", 1, INT32_MAX), .interrupt = interrupt};
  int mode = lua_isnil(L, 5) ? FAST : vg_check_choice(L, 5, "mode", modes);
  vg_rows points = vg_check_rows(L, 1, "points", -1), all = points;
  if (metric != VG_GIVEN) all = join_rows(L, points, vg_check_rows(L, 2, "archive", points.length));
  query.queries = points.count;
  query.end = metric == VG_GIVEN && points.count ? points.length : all.count;
  if (query.end < query.queries) vg_fail(L, "points: a row of distances is too short");
  query.plain = mode == PLAIN;
  query.fitter_only = mode == DOMINATED;
  if (mode >= DOMINATED) query.fitness = check_fitness(L, 6, query.end);
  query.mean = push_scratch(L, 2 * (size_t)points.count);
  if (mode == COMPETE) query.beaten = query.mean + points.count;
  int64_t work = 0;
  if (mode == COUNTED) query.work = &work;
  run(L, all, metric, query);
  vg_push_numbers(L, query.mean, points.count);
  if (query.beaten) vg_push_numbers(L, query.beaten, points.count);
  if (query.work) lua_pushinteger(L, work);
  return query.beaten || query.work ? 2 : 1;
}

static vg_rows check_with_centroids(lua_State *L, int *points) {
  lua_settop(L, 3);
  vg_rows centroids = vg_check_rows(L, 2, "centroids", -1);
  if (!centroids.count) vg_fail(L, "centroids: expected at least one");
  vg_rows rows = vg_check_rows(L, 1, "features", centroids.length);
  *points = rows.count;
  return join_rows(L, rows, centroids);
}

/* (points, centroids) gives the index of the nearest centroid to each point. */
static int neighbours_nearest(lua_State *L) {
  vg_interrupt interrupt = vg_watch_interrupt(L);
  int points;
  vg_rows all = check_with_centroids(L, &points);
  double *nearest = push_scratch(L, points);
  vg_query query = {NULL, points, points, all.count, 1, .nearest = nearest, .interrupt = interrupt};
  run(L, all, VG_EUCLIDEAN, query);
  lua_createtable(L, points, 0);
  for (int i = 0; i < points; i++) {
    lua_pushinteger(L, (lua_Integer)nearest[i] + 1);
    lua_rawseti(L, -2, i + 1);
  }
  return 1;
}

/* Replaces the array at `index` with a copy, from which no finaliser can drop a row. */
static void keep_rows(lua_State *L, int index, const char *name) {
  int count = vg_check_array(L, index, name, VG_MAX_ROWS);
  lua_createtable(L, count, 0);
  for (int i = 1; i <= count; i++) {
    lua_rawgeti(L, index, i);
    lua_rawseti(L, -2, i);
  }
  lua_replace(L, index);
}

/* (points, others, distance) gives each point's distance to the nearest of the others. */
static int neighbours_distances_to(lua_State *L) {
  vg_interrupt interrupt = vg_watch_interrupt(L);
  lua_settop(L, 3);
  vg_metric metric = check_metric(L, 3);
  if (metric == VG_GIVEN) vg_fail(L, "distance: expected one over features");
  keep_rows(L, 1, "features");
  keep_rows(L, 2, "others");
  vg_rows others = vg_check_rows(L, 2, "others", -1);
  if (!others.count) vg_fail(L, "others: expected at least one");
  vg_rows points = vg_check_rows(L, 1, "features", others.length);
  vg_rows all = join_rows(L, points, others);
  vg_query query = {.queries = points.count, .first = points.count, .end = all.count, .k = 1};
  query.mean = push_scratch(L, points.count);
  query.interrupt = interrupt;
  run(L, all, metric, query);
  vg_push_numbers(L, query.mean, points.count);
  return 1;
}

/* (samples, centroids, rounds) gives the centroids after so many rounds of k-means. */
static int neighbours_centroids(lua_State *L) {
  vg_interrupt interrupt = vg_watch_interrupt(L);
  int samples, rounds = (int)vg_check_integer(L, 3, "rounds", 0, 1000);
  vg_rows all = check_with_centroids(L, &samples);
  lua_createtable(L, all.count - samples, 0);
  for (int i = samples; i < all.count; i++) {
    vg_vector *moved = vg_push_vector(L, all.length, 0);
    for (int d = 0; d < all.length; d++)
      vg_vector_reals(moved)[d] = vg_vector_get(all.rows[i], d);
    all.rows[i] = moved;
    lua_rawseti(L, -2, i - samples + 1);
  }
  vg_status status = vg_move_centroids(all.rows, samples, all.count - samples, rounds, &interrupt);
  vg_check_status(L, status, "cells");
  vg_check_interrupt(L, &interrupt);
  return 1;
}

static vg_rows check_points(lua_State *L, vg_metric *metric) {
  *metric = check_metric(L, 2);
  vg_rows rows = vg_check_rows(L, 1, "points", -1);
  if (*metric == VG_GIVEN && rows.count && rows.length != rows.count)
    vg_fail(L, "points: the distances are not square");
  return rows;
}

/* (points, distance) gives the mean distance over all pairs. */
static int neighbours_diversity(lua_State *L) {
  vg_interrupt interrupt = vg_watch_interrupt(L);
  vg_metric metric;
  vg_rows rows = check_points(L, &metric);
  vg_point_set set;
  double diversity = 0;
  vg_status status = vg_point_set_open(&set, rows.rows, rows.count, metric, rows.any_packed);
  if (status == VG_OK) status = vg_point_set_diversity(&set, &diversity, &interrupt);
  vg_point_set_close(&set);
  vg_check_status(L, status, "diversity");
  vg_check_interrupt(L, &interrupt);
  lua_pushnumber(L, diversity);
  return 1;
}

/* (points, distance) gives every point's row of distances. */
static int neighbours_distances(lua_State *L) {
  vg_interrupt interrupt = vg_watch_interrupt(L);
  enum { MOST = 1 << 14 };
  vg_metric metric;
  vg_rows rows = check_points(L, &metric);
  if (rows.count > MOST) vg_fail(L, "points: expected at most %d, got %d", MOST, rows.count);
  size_t count = rows.count;
  double *matrix = push_scratch(L, count * count);
  vg_point_set set;
  vg_status status = vg_point_set_open(&set, rows.rows, rows.count, metric, rows.any_packed);
  for (int i = 0; status == VG_OK && i < rows.count; i++) {
    if (vg_interrupted(&interrupt)) break;
    vg_point_set_row(&set, i, 0, matrix + i * count);
  }
  vg_point_set_close(&set);
  vg_check_status(L, status, "distances");
  lua_createtable(L, rows.count, 0);
  for (int i = 0; i < rows.count; i++) {
    vg_check_interrupt(L, &interrupt);
    vg_push_numbers(L, matrix + i * count, rows.count);
    lua_rawseti(L, -2, i + 1);
  }
  return 1;
}

VG_MODULE(neighbours) {
  static const luaL_Reg functions[] = {
      {"novelty", neighbours_novelty},
      {"nearest", neighbours_nearest},
      {"centroids", neighbours_centroids},
      {"diversity", neighbours_diversity},
      {"distances", neighbours_distances},
      {"distances_to", neighbours_distances_to},
      {NULL, NULL},
  };
  return vg_open(L, functions, NULL);
}
