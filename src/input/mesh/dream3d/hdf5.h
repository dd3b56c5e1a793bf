/* The numbers of an HDF5 file. libhdf5 can crash or loop on a damaged file, so a child process loads it,
 * reads the file, and sends what it finds over a socket. Other runs never pay for the library, and it cannot
 * clash with the parallel one that PETSc brings. */
#ifndef SF_INPUT_MESH_DREAM3D_HDF5_H
#define SF_INPUT_MESH_DREAM3D_HDF5_H

#include <sys/types.h>

#include "input/mesh/voxels/arrays.h"

enum { SF_HDF5_MOST_ITEMS = 20000, SF_HDF5_MOST_DEPTH = 16 };

/* A data set of numbers, or an attribute of three numbers. */
typedef struct {
  char group[512], name[256]; /* the group is a path, such as "/DataStructure/Image" */
  bool is_attribute, is_integer;
  int rank;
  double extents[3], count; /* the first extents, and the product of all */
  double values[3];         /* of an attribute */
} sf_hdf5_item;

typedef struct {
  sf_place place;
  sf_error *error;
  pid_t child;
  int socket;
  SF_LIST(sf_hdf5_item) items;
} sf_hdf5_file;

/* Close the file even if this fails. */
sf_status sf_hdf5_open(sf_hdf5_file *file, const char *path, sf_arena *arena, sf_error *error);
/* Gives the sink exactly the data set's count of values. */
sf_status sf_hdf5_read(const sf_hdf5_file *file, const sf_hdf5_item *item, sf_sink *sink);
void sf_hdf5_close(sf_hdf5_file *file);

/* The child first sends an ITEM for each, then DONE. It answers each item that it is sent with VALUES, which
 * `count` doubles follow, until DONE. It ends after a REFUSAL or a FAILURE. */
typedef struct {
  enum { SF_HDF5_ITEM, SF_HDF5_VALUES, SF_HDF5_DONE, SF_HDF5_REFUSAL, SF_HDF5_FAILURE } kind;
  size_t count;
  sf_hdf5_item item;
  char text[640];
} sf_hdf5_message;

/* hdf5_socket.c: false if the other end has gone. */
bool sf_hdf5_send(int socket, const void *bytes, size_t size);
bool sf_hdf5_receive(int socket, void *bytes, size_t size);
/* hdf5_child.c */
_Noreturn void sf_hdf5_serve(int socket, const char *path);

#endif
