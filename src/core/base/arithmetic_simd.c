#include "core/base/arithmetic.h"
#include "core/base/simd.h"

/* The items of an operand from `i` on. Those beyond the array's `length` are `spare`. */
VG_INLINE vg_doubles load(vg_operand operand, int i, int length, double spare) {
  if (!operand.array) return operand.number - (vg_doubles){0};
  return vg_load_some(operand.array + i, length - i, spare);
}

/* Subtracting a number from itself gives the bits of 0 if it is finite, and of NaN if not. */
VG_INLINE vg_words flaws_of(vg_doubles v) {
  return (vg_words)(v - v); // NOLINT(misc-redundant-expression)
}

/* The lanes that were not stored may have flaws too, so any flaw is looked for again. */
VG_INLINE bool is_finite(vg_words flaws, const double *out, int length) {
  uint64_t any = 0;
  for (int lane = 0; lane < VG_DOUBLES; lane++)
    any |= flaws[lane];
  for (int i = 0; any && i < length; i++)
    if (!__builtin_isfinite(out[i])) return false;
  return true;
}

VG_INLINE vg_words combine_at(vg_operation operation, vg_operand a, vg_operand b, int i, int end,
                              double *out) {
  vg_doubles x = load(a, i, end, 1), y = load(b, i, end, 1);
  if (operation == VG_ADD) x += y;
  if (operation == VG_SUBTRACT) x -= y;
  if (operation == VG_MULTIPLY) x *= y;
  if (operation == VG_DIVIDE) x /= y;
  vg_store_some(out + i, x, end - i);
  return flaws_of(x);
}

/* Whole vectors come first, so that their loop need not look out for the end. */
VG_INLINE bool combine(vg_operation operation, vg_operand a, vg_operand b, int length,
                       double *out) {
  vg_words flaws = {0};
  int i = 0;
  for (; i + VG_DOUBLES <= length; i += VG_DOUBLES)
    flaws |= combine_at(operation, a, b, i, i + VG_DOUBLES, out);
  if (i < length) flaws |= combine_at(operation, a, b, i, length, out);
  return is_finite(flaws, out, length);
}

/* Each operation gets a loop of its own. */
bool VG_KERNEL(vg_combine)(vg_operation operation, vg_operand a, vg_operand b, int length,
                           double *out) {
  if (operation == VG_ADD) return combine(VG_ADD, a, b, length, out);
  if (operation == VG_SUBTRACT) return combine(VG_SUBTRACT, a, b, length, out);
  if (operation == VG_MULTIPLY) return combine(VG_MULTIPLY, a, b, length, out);
  return combine(VG_DIVIDE, a, b, length, out);
}

VG_INLINE vg_words limit_at(const double *a, vg_limits l, int i, int end, double *out) {
  vg_doubles x = vg_load_some(a + i, end - i, 0);
  vg_doubles kept = vg_select_doubles(x < load(l.low, i, end, 0), load(l.under, i, end, 0), x);
  kept = vg_select_doubles(x > load(l.high, i, end, 0), load(l.over, i, end, 0), kept);
  vg_store_some(out + i, kept, end - i);
  return flaws_of(kept);
}

bool VG_KERNEL(vg_limit)(const double *a, const vg_limits *limits, int length, double *out) {
  vg_words flaws = {0};
  vg_limits l = *limits;
  int i = 0;
  for (; i + VG_DOUBLES <= length; i += VG_DOUBLES)
    flaws |= limit_at(a, l, i, i + VG_DOUBLES, out);
  if (i < length) flaws |= limit_at(a, l, i, length, out);
  return is_finite(flaws, out, length);
}

/* Two sums take turns, so that one addition need not wait for the last. */
VG_INLINE double reduce(bool is_gap, const double *a, vg_operand b, int length) {
  vg_doubles sums[2] = {{0}, {0}};
  int i = 0;
  for (; i + 2 * VG_DOUBLES <= length; i += 2 * VG_DOUBLES)
#pragma GCC unroll 2
    for (int turn = 0; turn < 2; turn++) {
      int at = i + turn * VG_DOUBLES;
      vg_doubles x = vg_load_some(a + at, VG_DOUBLES, 0), y = load(b, at, at + VG_DOUBLES, 0);
      sums[turn] += is_gap ? (x - y) * (x - y) : x * y;
    }
  double sum = vg_sum_doubles(sums[0] + sums[1]);
  for (; i < length; i++) {
    double y = b.array ? b.array[i] : b.number;
    sum += is_gap ? (a[i] - y) * (a[i] - y) : a[i] * y;
  }
  return sum;
}

double VG_KERNEL(vg_dot)(const double *a, vg_operand b, int length) {
  return reduce(false, a, b, length);
}

double VG_KERNEL(vg_squared_gap)(const double *a, vg_operand b, int length) {
  return reduce(true, a, b, length);
}
