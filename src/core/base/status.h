/* What a core function that can fail returns. */
#ifndef VG_STATUS_H
#define VG_STATUS_H

typedef enum { VG_OK, VG_NO_MEMORY, VG_TOO_LARGE, VG_INVALID } vg_status;

#endif
