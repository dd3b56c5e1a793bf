/* The limits that several readers share. docs/limits.md states every limit. */
#ifndef SF_INPUT_LIMITS_H
#define SF_INPUT_LIMITS_H

#include <stddef.h>

#include "slipfem/error.h"

enum { SF_MOST_THREADS = 1024, SF_EBSD_MAX_PHASE = 255 };

/* Keeps every index within an int, and turns away a slip of the finger before it takes the memory. */
enum { SF_MOST_MESH_NODES = 20000000, SF_MOST_MESH_ELEMENTS = 20000000 };
/* Of a box of voxels, whose slabs must each keep to those limits. An int holds ten times as much. */
enum { SF_MOST_BOX_NODES = 200000000 };

sf_status sf_check_mesh_size(double nodes, double elements, sf_place place, sf_error *error);

/* With a `size` of 0 it goes by the size on disk, so that nothing need be read. */
sf_status sf_check_yaml_size(const char *path, size_t size, sf_place named_at, sf_error *error);
sf_status sf_check_table_lines(sf_place reached, sf_error *error);

#endif
