#include "core/domains/ship/schema.h"

#include <string.h>

typedef struct {
  const char *text;
  size_t size, at;
} reader;

static bool is_space(char c) {
  return c == ' ' || (c >= '\t' && c <= '\r');
}

/* Passes over spaces, then takes one of `letters` and returns its place there; or returns -1. */
static int take(reader *in, const char *letters) {
  while (in->at < in->size && is_space(in->text[in->at]))
    in->at++;
  for (int i = 0; in->at < in->size && letters[i]; i++)
    if (in->text[in->at] == letters[i]) return in->at++, i;
  return -1;
}

static const char *read_part(reader *in, vg_command *command) {
  int kind = take(in, VG_KIND_LETTERS);
  if (kind < 0) return "a kind of part (B, C, N, T or W)";
  int number = take(in, "0123456789");
  if (number < 0) return "a part's number";
  for (; in->at < in->size && in->text[in->at] >= '0' && in->text[in->at] <= '9'; in->at++) {
    number = 10 * number + in->text[in->at] - '0';
    if (number >= VG_PART_NUMBERS) return "a part's number of at most 999";
  }
  command->kind = kind;
  command->number = number;
  return NULL;
}

static const char *read_commands(reader *in, vg_schema *out) {
  int16_t stack[VG_SCHEMA_MAX_COMMANDS];
  int depth = 0, current = -1;
  for (out->count = 0;;) {
    int side = take(in, VG_SIDE_LETTERS);
    if (side >= 0) {
      if (out->count == VG_SCHEMA_MAX_COMMANDS) return in->at--, "at most 1000 commands";
      vg_command *command = &out->commands[out->count];
      *command = (vg_command){
          .parent = current, .side = side, .branch = depth && stack[depth - 1] == current};
      const char *expected = read_part(in, command);
      if (expected) return expected;
      current = out->count++;
    } else if (current >= 0 && take(in, "[") == 0) {
      if (depth == VG_SCHEMA_MAX_COMMANDS) return in->at--, "at most 1000 open brackets";
      stack[depth++] = current;
    } else if (depth && take(in, "]") == 0) {
      current = stack[--depth];
    } else if (current < 0 || in->at < in->size) {
      return "a direction (U, D, L or R)";
    } else {
      return depth ? "\"]\"" : NULL;
    }
  }
}

const char *vg_schema_parse(vg_schema *out, const char *text, size_t size, size_t *at) {
  reader in = {text, size, 0};
  const char *expected = read_commands(&in, out);
  *at = in.at;
  return expected;
}

size_t vg_schema_print(const vg_schema *schema, char *text) {
  const vg_command *commands = schema->commands;
  char *out = text;
  for (int i = 0; i < schema->count; i++) {
    if (commands[i].branch) *out++ = '[';
    *out++ = VG_SIDE_LETTERS[commands[i].side];
    *out++ = VG_KIND_LETTERS[commands[i].kind];
    if (commands[i].number >= 100) *out++ = (char)('0' + commands[i].number / 100);
    *out++ = (char)('0' + commands[i].number / 10 % 10);
    *out++ = (char)('0' + commands[i].number % 10);
    int next_parent = i + 1 < schema->count ? commands[i + 1].parent : 0;
    for (int j = i; j != next_parent; j = commands[j].parent)
      if (commands[j].branch) *out++ = ']';
  }
  return out - text;
}

int vg_schema_end(const vg_schema *schema, int i) {
  int end = i + 1;
  while (end < schema->count && schema->commands[end].parent >= i)
    end++;
  return end;
}

int vg_schema_child(const vg_schema *schema, int i, vg_side side) {
  for (int j = i + 1; j < schema->count && schema->commands[j].parent >= i; j++)
    if (schema->commands[j].parent == i && schema->commands[j].side == side) return j;
  return -1;
}

/* Moves the commands from `from` on so that they start at `to`, keeping their links. */
static void shift(vg_schema *schema, int from, int to) {
  vg_command *commands = schema->commands;
  memmove(commands + to, commands + from, sizeof *commands * (schema->count - from));
  schema->count += to - from;
  for (int i = to; i < schema->count; i++)
    if (commands[i].parent >= from) commands[i].parent += to - from;
}

void vg_schema_attach(vg_schema *schema, int parent, vg_side side, vg_kind kind, int number) {
  bool has_child = parent + 1 < schema->count && schema->commands[parent + 1].parent == parent;
  shift(schema, parent + 1, parent + 2);
  schema->commands[parent + 1] = (vg_command){parent, number, side, kind, has_child};
}

void vg_schema_insert(vg_schema *schema, int i, vg_kind kind, int number) {
  shift(schema, i, i + 1);
  schema->commands[i].kind = kind;
  schema->commands[i].number = number;
  schema->commands[i + 1].parent = i;
  schema->commands[i + 1].branch = 0;
}

void vg_schema_remove(vg_schema *schema, int i, int heir) {
  shift(schema, vg_schema_end(schema, i), heir < 0 ? i : vg_schema_end(schema, heir));
  if (heir < 0) return;
  schema->commands[heir].parent = schema->commands[i].parent;
  schema->commands[heir].branch = schema->commands[i].branch;
  shift(schema, heir, i);
}
