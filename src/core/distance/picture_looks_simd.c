/* A picture is first averaged to 32 x 32, so its size does not matter. */
#include "core/base/simd.h"
#include "core/distance/looks.h"

#include <math.h>

enum { SIDE = 32, AREA = SIDE * SIDE, CHANNELS = 4, ALPHA = 3, MOST_BLOCKS = 8 };

/* How much each group counts. */
static const double PALETTE = 0.4, COLOR_LAYOUT = 2, ACCENTS = 1, SHAPE = 2.5, EDGES = 1,
                    EDGE_LAYOUT = 0.7, CORNERS = 1.4, SYMMETRY = 0.3, PROPORTIONS = 0.5;

/* This makes a distance between pictures mean about as much as the same between maps. */
static const double OVERALL = 2.0 / 3;

/* Edges are set against the picture's own mean edge plus this, so that a few marks stay faint. */
static const float FAINT = 0.1F;

/* A square of `side` pixels, a row at a time. After it there is room to read a row too far. */
typedef float plane[AREA + SIDE + 16];

typedef float pixel __attribute__((vector_size(CHANNELS * sizeof(float))));
typedef int32_t pixel_bits __attribute__((vector_size(CHANNELS * sizeof(float))));

/* Red, green, blue and 1, each times the opacity, in units of 1 / 255². */
VG_INLINE pixel premultiplied(vg_color color) {
  pixel_bits bytes = {color.r, color.g, color.b, 255};
  return __builtin_convertvector(bytes * color.a, pixel);
}

/* In the sums below, a source pixel is SIDE long and one of the 32 is `length` long. */
VG_INLINE void average_row(pixel *out, const vg_color *row, int length) {
  int at = 0;
  for (int x = 0; x < SIDE; x++) {
    pixel sum = {0};
    for (int end = (x + 1) * length; at < end;) {
      int next = (at / SIDE + 1) * SIDE < end ? (at / SIDE + 1) * SIDE : end;
      sum += premultiplied(row[at / SIDE]) * (float)(next - at);
      at = next;
    }
    out[x] = sum;
  }
}

/* Each of the 32 x 32 pixels is the mean of exactly the area that it covers. */
static void average(plane *out, const vg_image *image) {
  float scale = 1 / (255.0F * 255.0F * (float)image->width * (float)image->height);
  pixel row[SIDE];
  int at = 0;
  for (int y = 0; y < SIDE; y++) {
    pixel sums[SIDE] = {0};
    for (int end = (y + 1) * image->height; at < end;) {
      int next = (at / SIDE + 1) * SIDE < end ? (at / SIDE + 1) * SIDE : end;
      if (at % SIDE == 0) average_row(row, vg_image_at(image, 0, at / SIDE), image->width);
      for (int x = 0; x < SIDE; x++)
        sums[x] += row[x] * ((float)(next - at) * scale);
      at = next;
    }
    for (int x = 0; x < SIDE; x++)
      for (int c = 0; c < CHANNELS; c++)
        out[c][y * SIDE + x] = sums[x][c];
  }
}

static float mean_of(const float *values, int side) {
  vg_floats sum = {0};
  for (int i = 0; i < side * side; i += VG_LANES)
    sum += vg_load(values + i);
  return vg_sum(sum) / (float)(side * side);
}

/* The weights that give the means of `blocks` overlapping blocks along a side of 16 or 32. */
typedef struct {
  int side, blocks;
  float weights[MOST_BLOCKS][SIDE];
} pooling;

static pooling pooling_of(int side, int blocks) {
  pooling p = {side, blocks, {{0}}};
  for (int block = 0; block < blocks; block++)
    for (int i = 0; i < side; i++)
      p.weights[block][i] = (float)vg_block_weight(i, side, block, blocks) * blocks / side;
  return p;
}

/* Writes each block's mean, or the root of it, so that together they count as `weight`. */
static double *pool(double *out, const float *values, const pooling *p, double weight, bool root) {
  int step = p->side / p->blocks;
  for (int down = 0; down < p->blocks; down++) {
    int first = down == 0 ? 0 : down * step - step / 2;
    int end = down == p->blocks - 1 ? p->side : (down + 1) * step + step / 2;
    vg_floats band[SIDE / VG_LANES] = {0};
    for (int y = first; y < end; y++)
      for (int x = 0; x < p->side; x += VG_LANES)
        band[x / VG_LANES] += p->weights[down][y] * vg_load(values + (ptrdiff_t)y * p->side + x);
    for (int across = 0; across < p->blocks; across++) {
      vg_floats sum = {0};
      for (int x = 0; x < p->side; x += VG_LANES)
        sum += band[x / VG_LANES] * vg_load(p->weights[across] + x);
      *out++ = weight / p->blocks * (root ? vg_block_root(vg_sum(sum)) : vg_sum(sum));
    }
  }
  return out;
}

/* The root of each of 3 x 3 x 3 colours' share of what is opaque. A pixel is shared among the eight
 * colours round its own. */
static double *palette(double *out, plane *rgba, float opaque) {
  vg_floats sums[27] = {0};
  for (int i = 0; i < AREA; i += VG_LANES) {
    vg_floats alpha = vg_load(rgba[ALPHA] + i), near[3][3];
    for (int c = 0; c < 3; c++) {
      vg_floats level = 2 * vg_load(rgba[c] + i) / vg_max(alpha, vg_splat(1e-9F)) - 1;
      near[c][0] = vg_max(-level, vg_splat(0));
      near[c][1] = vg_max(1 - vg_abs(level), vg_splat(0));
      near[c][2] = vg_max(level, vg_splat(0));
    }
#pragma GCC unroll 27
    for (int bin = 0; bin < 27; bin++)
      sums[bin] += alpha * near[0][bin / 9] * near[1][bin / 3 % 3] * near[2][bin % 3];
  }
  for (int bin = 0; bin < 27; bin++)
    *out++ = opaque > 0 ? PALETTE * sqrtf(vg_sum(sums[bin]) / (AREA * opaque)) : 0;
  return out;
}

/* Turns the colours into brightness, redness and blueness (Y'CbCr), less the picture's mean. A
 * shape of one colour is then only its opacity. `accents` gets each pixel's gap from that mean. */
static void center_colors(plane *image, float opaque, float *accents) {
  float mean[3];
  for (int c = 0; c < 3; c++)
    mean[c] = opaque > 0 ? mean_of(image[c], SIDE) / opaque : 0;
  for (int i = 0; i < AREA; i += VG_LANES) {
    vg_floats alpha = vg_load(image[ALPHA] + i), red = vg_load(image[0] + i) - mean[0] * alpha;
    vg_floats green = vg_load(image[1] + i) - mean[1] * alpha;
    vg_floats blue = vg_load(image[2] + i) - mean[2] * alpha;
    vg_floats light = 0.299F * red + 0.587F * green + 0.114F * blue;
    red = 0.713F * (red - light);
    blue = 0.564F * (blue - light);
    vg_store(image[0] + i, light);
    vg_store(image[1] + i, red);
    vg_store(image[2] + i, blue);
    vg_store(accents + i, vg_sqrt(light * light + red * red + blue * blue));
  }
}

enum { DIRECTIONS = 4, CORNER = DIRECTIONS };

/* For each square of four pixels, the change across it, down it and along each diagonal; and then
 * the change that a straight edge would not explain. The last row and column have none. */
static void find_edges(plane *edges, plane *image, int side) {
  for (int i = 0; i < side * side; i += VG_LANES) {
    vg_floats sums[DIRECTIONS + 1] = {0};
    for (int c = 0; c < CHANNELS; c++) {
      vg_floats a = vg_load(image[c] + i), b = vg_load(image[c] + i + 1);
      vg_floats under_a = vg_load(image[c] + i + side), under_b = vg_load(image[c] + i + side + 1);
      vg_floats changes[] = {a - b, a - under_a, a - under_b, b - under_a,
                             (a - b) - (under_a - under_b)};
#pragma GCC unroll 5
      for (int d = 0; d <= CORNER; d++)
        sums[d] += changes[d] * changes[d];
    }
#pragma GCC unroll 5
    for (int d = 0; d <= CORNER; d++)
      vg_store(edges[d] + i, vg_sqrt(sums[d]));
  }
  for (int d = 0; d <= CORNER; d++)
    for (int i = 0; i < side; i++)
      edges[d][i * side + side - 1] = edges[d][(side - 1) * side + i] = 0;
}

static double *describe_edges(double *out, plane *image, const pooling *p) {
  plane edges[DIRECTIONS + 1];
  find_edges(edges, image, p->side);
  float contrast = FAINT;
  for (int d = 0; d < DIRECTIONS; d++) {
    float mean = mean_of(edges[d], p->side) / DIRECTIONS;
    *out++ = EDGES * sqrtf(mean / 2);
    contrast += mean;
  }
  for (int d = 0; d < DIRECTIONS; d++)
    out = pool(out, edges[d], p, EDGE_LAYOUT / sqrtf(DIRECTIONS * contrast), true);
  *out++ = CORNERS * sqrtf(mean_of(edges[CORNER], p->side));
  return out;
}

static void halve(plane *image) {
  for (int c = 0; c < CHANNELS; c++)
    for (int y = 0; y < SIDE / 2; y++)
      for (int x = 0; x < SIDE / 2; x++) {
        const float *four = &image[c][2 * (ptrdiff_t)(y * SIDE + x)];
        image[c][y * SIDE / 2 + x] = (four[0] + four[1] + four[SIDE] + four[SIDE + 1]) / 4;
      }
}

/* The mean gap between a halved picture and its reflection, in which place i goes to i ^ `flip`. */
static double asymmetry(plane *image, int flip) {
  float sum = 0;
  for (int i = 0; i < AREA / 4; i++) {
    float squares = 0;
    for (int c = 0; c < CHANNELS; c++)
      squares += (image[c][i] - image[c][i ^ flip]) * (image[c][i] - image[c][i ^ flip]);
    sum += sqrtf(squares);
  }
  return sum * 4 / AREA;
}

void VG_KERNEL(vg_picture_looks)(double *out, const vg_image *image) {
  double *first = out;
  plane planes[CHANNELS] = {0}, accents;
  pooling coarse = pooling_of(SIDE, VG_LOOKS_BLOCKS), fine = pooling_of(SIDE, MOST_BLOCKS);
  average(planes, image);
  float opaque = mean_of(planes[ALPHA], SIDE);
  out = palette(out, planes, opaque);
  center_colors(planes, opaque, accents);
  for (int c = 0; c < 3; c++) /* the eye places brightness more exactly than hue */
    out = pool(out, planes[c], c == 0 ? &fine : &coarse, COLOR_LAYOUT, false);
  out = pool(out, accents, &coarse, ACCENTS, true);
  out = pool(out, planes[ALPHA], &fine, SHAPE, false);
  out = describe_edges(out, planes, &coarse);

  halve(planes);
  coarse = pooling_of(SIDE / 2, VG_LOOKS_BLOCKS);
  out = describe_edges(out, planes, &coarse);
  *out++ = SYMMETRY * sqrt(asymmetry(planes, SIDE / 2 - 1));
  *out++ = SYMMETRY * sqrt(asymmetry(planes, (SIDE / 2 - 1) * SIDE / 2));
  *out = PROPORTIONS * log((double)image->width / image->height);
  for (int i = 0; i < VG_PICTURE_LOOKS_LENGTH; i++)
    first[i] *= OVERALL;
}
