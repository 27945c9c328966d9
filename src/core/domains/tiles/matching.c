#include "core/domains/tiles/matching.h"

enum { END = VG_MATCHING_MAX_LENGTH, LONG_TEXT = 200 };

typedef struct {
  const uint8_t *a, *b;
  int16_t first[256], next[VG_MATCHING_MAX_LENGTH]; /* each byte's places in b, in rising order */
  /* For each diagonal j - i: the last i at which it matched, and the length of its run there. */
  struct {
    int16_t i, length;
  } * diagonals, room[2 * VG_MATCHING_MAX_LENGTH + 1];
} vg_matcher;

/* The parts of the two texts that are still to be matched. The ends are not in them. */
typedef struct {
  int a, a_end, b, b_end;
} vg_stretch;

/* Of equally long runs it is the one that starts first in a, and then first in b. */
static vg_stretch longest_run(vg_matcher *matcher, vg_stretch in) {
  vg_stretch best = {in.a, in.a, in.b, in.b};
  for (int diagonal = in.b - in.a_end; diagonal < in.b_end - in.a; diagonal++)
    matcher->diagonals[diagonal].i = -2;
  for (int i = in.a; i < in.a_end; i++)
    for (int j = matcher->first[matcher->a[i]]; j < in.b_end; j = matcher->next[j]) {
      if (j < in.b) continue;
      int length = matcher->diagonals[j - i].i == i - 1 ? matcher->diagonals[j - i].length + 1 : 1;
      matcher->diagonals[j - i].i = (int16_t)i;
      matcher->diagonals[j - i].length = (int16_t)length;
      if (length > best.a_end - best.a)
        best = (vg_stretch){i + 1 - length, i + 1, j + 1 - length, j + 1};
    }
  while (best.a > in.a && best.b > in.b && matcher->a[best.a - 1] == matcher->b[best.b - 1]) {
    best.a--;
    best.b--;
  }
  while (best.a_end < in.a_end && best.b_end < in.b_end &&
         matcher->a[best.a_end] == matcher->b[best.b_end]) {
    best.a_end++;
    best.b_end++;
  }
  return best;
}

int vg_matching_bytes(const uint8_t *a, int a_length, const uint8_t *b, int b_length) {
  vg_matcher matcher;
  int16_t counts[256] = {0};
  matcher.a = a;
  matcher.b = b;
  matcher.diagonals = matcher.room + VG_MATCHING_MAX_LENGTH;
  for (int byte = 0; byte < 256; byte++)
    matcher.first[byte] = END;
  for (int j = b_length - 1; j >= 0; j--) {
    matcher.next[j] = matcher.first[b[j]];
    matcher.first[b[j]] = (int16_t)j;
    counts[b[j]]++;
  }
  for (int byte = 0; b_length >= LONG_TEXT && byte < 256; byte++)
    if (counts[byte] > b_length / 100 + 1) matcher.first[byte] = END;

  /* Each run that is found puts one more stretch on the stack, and takes a byte or more. */
  vg_stretch stack[VG_MATCHING_MAX_LENGTH + 1];
  int depth = 1, matched = 0;
  stack[0] = (vg_stretch){0, a_length, 0, b_length};
  while (depth > 0) {
    vg_stretch in = stack[--depth];
    if (in.a == in.a_end || in.b == in.b_end) continue;
    vg_stretch run = longest_run(&matcher, in);
    if (run.a == run.a_end) continue;
    matched += run.a_end - run.a;
    stack[depth++] = (vg_stretch){in.a, run.a, in.b, run.b};
    stack[depth++] = (vg_stretch){run.a_end, in.a_end, run.b_end, in.b_end};
  }
  return matched;
}
