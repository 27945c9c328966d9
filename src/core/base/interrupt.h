/* How long work hears of Ctrl-C. A function that is given an interrupt asks it every few
 * milliseconds. Once it is pending, the function frees what it holds and returns with its results
 * unfinished, so the caller must ask too before it uses them. */
#ifndef VG_INTERRUPT_H
#define VG_INTERRUPT_H

#include <stdbool.h>

/* One that is all zeros is never pending. */
typedef struct vg_interrupt {
  bool (*is_pending)(const struct vg_interrupt *self);
  void *state; /* this and the next are for `is_pending` */
  void (*hook)(void);
} vg_interrupt;

/* Any thread may ask. After one true answer, all are true. */
static inline bool vg_interrupted(const vg_interrupt *interrupt) {
  return interrupt->is_pending && interrupt->is_pending(interrupt);
}

#endif
