/* The limits that several readers share. docs/limits.md states every limit. */
#ifndef SF_INPUT_LIMITS_H
#define SF_INPUT_LIMITS_H

#include "slipfem/error.h"

/* Keeps every index within an int, and turns away a slip of the finger before it takes the memory. */
enum { SF_MOST_MESH_NODES = 20000000, SF_MOST_MESH_ELEMENTS = 20000000 };

sf_status sf_check_mesh_size(double nodes, double elements, sf_place place, sf_error *error);

/* Goes by the size on disk, so that nothing need be read. A missing file is left to its reader. */
sf_status sf_check_yaml_size(const char *path, sf_place named_at, sf_error *error);

#endif
