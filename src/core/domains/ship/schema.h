/* A modular ship's genome: turtle commands such as UT15[RN01]UB12, held as the tree that the
 * brackets describe. A schema names parts by kind and number, and knows no part library. */
#ifndef VG_SCHEMA_H
#define VG_SCHEMA_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { VG_SCHEMA_MAX_COMMANDS = 1000, VG_PART_NUMBERS = 1000, VG_COMMAND_MAX_TEXT = 7 };

/* A side's opposite is `side ^ 1`. */
typedef enum { VG_UP, VG_DOWN, VG_LEFT, VG_RIGHT } vg_side;
#define VG_SIDE_LETTERS "UDLR"

typedef enum { VG_BODY, VG_COCKPIT, VG_CONNECTOR, VG_THRUSTER, VG_WEAPON, VG_KINDS } vg_kind;
#define VG_KIND_LETTERS "BCNTW"

typedef struct {
  int16_t parent; /* the command whose part this one is placed beside; -1 for the first */
  int16_t number;
  uint8_t side, kind;
  uint16_t branch; /* 1 if it starts a bracket. Only the last child of a command may have 0. */
} vg_command;

/* The commands are in the order written, so each is followed at once by all that hangs from it. */
typedef struct {
  int32_t count;
  vg_command commands[VG_SCHEMA_MAX_COMMANDS];
} vg_schema;

/* The bytes in use. A schema that will not grow needs no more room than this. */
static inline size_t vg_schema_size(const vg_schema *schema) {
  return offsetof(vg_schema, commands) + sizeof(vg_command) * schema->count;
}

/* Returns NULL, or what was expected at the offset that it leaves in `at`. */
const char *vg_schema_parse(vg_schema *out, const char *text, size_t size, size_t *at);

/* Writes at most VG_COMMAND_MAX_TEXT bytes for each command, and returns how many. */
size_t vg_schema_print(const vg_schema *schema, char *text);

/* The command after the last that hangs from command `i`. */
int vg_schema_end(const vg_schema *schema, int i);

/* The first command on one side of command `i`, or -1. */
int vg_schema_child(const vg_schema *schema, int i, vg_side side);

/* Adds a part on one side of command `parent`. It becomes command `parent + 1`. */
void vg_schema_attach(vg_schema *schema, int parent, vg_side side, vg_kind kind, int number);

/* Puts a part between command `i`, which is not the first, and its parent. */
void vg_schema_insert(vg_schema *schema, int i, vg_kind kind, int number);

/* Removes command `i`, which is not the first, and all that hangs from it. If `heir` is one of its
 * children and not -1, that child stays with its own descendants and takes its place. */
void vg_schema_remove(vg_schema *schema, int i, int heir);

#endif
