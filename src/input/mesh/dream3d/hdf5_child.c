/* The child's side: the only code that calls libhdf5. It frees little, since the process is short-lived. */
#include <dlfcn.h>
#include <fcntl.h>
#include <hdf5.h>
#include <math.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <unistd.h>

#include "input/mesh/dream3d/hdf5.h"

/* None of these names depends on the library's version. */
// clang-format off
#define FUNCTIONS(X) \
  X(H5open) X(H5Eset_auto2) X(H5PLset_loading_state) X(H5Fopen) X(H5Oopen) X(H5Oclose) X(H5Iget_type) \
  X(H5Gget_info) X(H5Lget_name_by_idx) X(H5Lget_val) X(H5Aiterate2) X(H5Aopen) X(H5Aget_space) X(H5Aread) \
  X(H5Aclose) X(H5Dget_create_plist) X(H5Dget_space) X(H5Dget_type) X(H5Dget_storage_size) X(H5Dread) \
  X(H5Tget_class) X(H5Pget_layout) X(H5Pget_external_count) X(H5Pget_nfilters) X(H5Pget_filter2) \
  X(H5Pget_chunk) X(H5Sget_simple_extent_dims) X(H5Sget_simple_extent_npoints) X(H5Sselect_hyperslab) \
  X(H5Screate_simple) X(H5Sclose)
// clang-format on

typedef struct {
#define DECLARE(name) __typeof__(name) *name; // NOLINT(bugprone-macro-parentheses): a member's name
  FUNCTIONS(DECLARE)
  hid_t file, doubles;
  int socket, visited;
  const char *group; /* whose attributes are being listed */
} server;

static void tell(const server *h, const sf_hdf5_message *message) {
  if (!sf_hdf5_send(h->socket, message, sizeof *message)) _exit(0);
}

__attribute__((format(printf, 3, 4))) _Noreturn static void quit(const server *h, bool is_file_at_fault,
                                                                 const char *format, ...) {
  sf_hdf5_message message = {.kind = is_file_at_fault ? SF_HDF5_REFUSAL : SF_HDF5_FAILURE};
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(message.text, sizeof message.text, format, arguments);
  va_end(arguments);
  tell(h, &message);
  _exit(0);
}

static int64_t checked(const server *h, int64_t result, const char *path) {
  if (result < 0)
    quit(h, true, "cannot read '%.400s', so the file is damaged; write it again", *path ? path : "/");
  return result;
}

/* SIGPROF ends the process if the next step takes longer. */
static void allow_time(double values) {
  (void)setitimer(ITIMER_PROF, &(struct itimerval){.it_value.tv_sec = 1 + (time_t)(values / 5e5)}, NULL);
}

/* A crash must be quiet, and reach no handler of the parent's. */
static void detach(int socket) {
  static const int signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGPROF, SIGINT, SIGTERM};
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, NULL);
  for (size_t k = 0; k < sizeof signals / sizeof *signals; k++) (void)signal(signals[k], SIG_DFL);
  (void)setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
  const int nowhere = open("/dev/null", O_WRONLY);
  for (int stream = STDOUT_FILENO; stream <= STDERR_FILENO && nowhere >= 0; stream++)
    if (stream != socket) dup2(nowhere, stream);
}

/* A damaged size may ask for any amount. */
static void limit_memory(void) {
  char text[64] = "";
  struct rlimit limit;
  const int file = open("/proc/self/statm", O_RDONLY);
  if (file < 0 || read(file, text, sizeof text - 1) <= 0 || getrlimit(RLIMIT_AS, &limit) != 0) return;
  const rlim_t most = strtoull(text, NULL, 10) * (rlim_t)sysconf(_SC_PAGESIZE) + ((rlim_t)4 << 30);
  if (most < limit.rlim_cur) (void)setrlimit(RLIMIT_AS, &(struct rlimit){most, most});
}

static void *find(const server *h, void *library, const char *name) {
  void *symbol = dlsym(library, name);
  if (!symbol) quit(h, false, "%s has no %s; install HDF5 1.10 or later", SF_HDF5_LIBRARY, name);
  return symbol;
}

static void load(server *h) {
  void *library = dlopen(SF_HDF5_LIBRARY, RTLD_LAZY | RTLD_LOCAL);
  if (!library)
    quit(h, false, "cannot load the HDF5 library (%.400s); install it, or raise a cap on memory", dlerror());
#define FIND(name) *(void **)&h->name = find(h, library, #name);
  FUNCTIONS(FIND)
  if (h->H5open() < 0 || h->H5Eset_auto2(H5E_DEFAULT, NULL, NULL) < 0 || h->H5PLset_loading_state(0) < 0)
    quit(h, false, "the HDF5 library does not start");
  h->doubles = *(hid_t *)find(h, library, "H5T_NATIVE_DOUBLE_g");
}

static bool name_item(sf_hdf5_item *item, const char *group, const char *name) {
  return snprintf(item->group, sizeof item->group, "%s", group) < (int)sizeof item->group &&
         snprintf(item->name, sizeof item->name, "%s", name) < (int)sizeof item->name;
}

static void count_item(server *h) {
  allow_time(0);
  if (++h->visited > SF_HDF5_MOST_ITEMS)
    quit(h, true, "the file has over %d groups and arrays; write one with fewer", SF_HDF5_MOST_ITEMS);
}

static herr_t list_attribute(hid_t object, const char *name, const H5A_info_t *info, void *context) {
  (void)info;
  server *h = context;
  const hid_t attribute = checked(h, h->H5Aopen(object, name, H5P_DEFAULT), h->group);
  sf_hdf5_message message = {.kind = SF_HDF5_ITEM, .item = {.is_attribute = true, .count = 3}};
  if (h->H5Sget_simple_extent_npoints(h->H5Aget_space(attribute)) == 3 &&
      name_item(&message.item, h->group, name) &&
      h->H5Aread(attribute, h->doubles, message.item.values) >= 0) {
    count_item(h);
    tell(h, &message);
  }
  return h->H5Aclose(attribute);
}

static void list_data_set(const server *h, hid_t set, const char *path, sf_hdf5_message *message) {
  const hid_t creation = checked(h, h->H5Dget_create_plist(set), path);
  if (h->H5Pget_layout(creation) == H5D_VIRTUAL || h->H5Pget_external_count(creation) != 0)
    quit(h, true, "'%.400s' keeps its values in another file, which is not opened; store them in this one",
         path);
  const H5T_class_t kind = h->H5Tget_class(checked(h, h->H5Dget_type(set), path));
  if (kind != H5T_INTEGER && kind != H5T_FLOAT) return;
  hsize_t extents[H5S_MAX_RANK];
  sf_hdf5_item *item = &message->item;
  item->is_integer = kind == H5T_INTEGER;
  item->rank = (int)checked(h, h->H5Sget_simple_extent_dims(h->H5Dget_space(set), extents, NULL), path);
  item->count = 1;
  for (int i = 0; i < item->rank; i++) {
    item->count *= (double)extents[i];
    if (i < 3) item->extents[i] = (double)extents[i];
  }
  if (item->rank > 0) tell(h, message);
}

// NOLINTNEXTLINE(misc-no-recursion): the depth is limited
static void list_group(server *h, hid_t group, const char *path, int depth) {
  H5G_info_t info;
  if (depth > SF_HDF5_MOST_DEPTH)
    quit(h, true, "its groups are nested over %d deep, or in a circle", SF_HDF5_MOST_DEPTH);
  h->group = path;
  checked(h, h->H5Aiterate2(group, H5_INDEX_NAME, H5_ITER_INC, NULL, list_attribute, h), path);
  checked(h, h->H5Gget_info(group, &info), path);
  for (hsize_t k = 0; k < info.nlinks; k++) {
    sf_hdf5_message message = {.kind = SF_HDF5_ITEM};
    char name[sizeof message.item.name + 1], inner[sizeof message.item.group + sizeof name];
    count_item(h);
    checked(h,
            h->H5Lget_name_by_idx(group, ".", H5_INDEX_NAME, H5_ITER_INC, k, name, sizeof name, H5P_DEFAULT),
            path);
    if (!name_item(&message.item, path, name))
      quit(h, true, "a name in '%.400s' is too long; shorten it", path);
    (void)snprintf(inner, sizeof inner, "%s/%s", message.item.group, name);
    /* Only soft and external links have a value. */
    if (h->H5Lget_val(group, name, NULL, 0, H5P_DEFAULT) >= 0)
      quit(h, true, "'%.400s' is a link, which is not followed; store the data itself in this file", inner);
    const hid_t object = checked(h, h->H5Oopen(group, name, H5P_DEFAULT), inner);
    if (h->H5Iget_type(object) == H5I_GROUP) list_group(h, object, inner, depth + 1);
    if (h->H5Iget_type(object) == H5I_DATASET) list_data_set(h, object, inner, &message);
    h->H5Oclose(object);
  }
}

static void check_filters(const server *h, hid_t creation, const char *path) {
  for (int k = 0; k < h->H5Pget_nfilters(creation); k++) {
    const H5Z_filter_t filter = h->H5Pget_filter2(creation, (unsigned)k, NULL, NULL, NULL, 0, NULL, NULL);
    if (filter < H5Z_FILTER_DEFLATE || filter > H5Z_FILTER_SCALEOFFSET)
      quit(h, true,
           "'%.400s' needs the filter plug-in %d, which is not loaded; write it with gzip or without "
           "compression",
           path, filter);
  }
}

/* In slabs along the first index: of whole chunks if they are not huge, so that each is unpacked once. */
static void send_values(const server *h, const sf_hdf5_item *item) {
  char path[sizeof item->group + sizeof item->name];
  (void)snprintf(path, sizeof path, "%s/%s", item->group, item->name);
  allow_time(item->count);
  const hid_t set = checked(h, h->H5Oopen(h->file, path, H5P_DEFAULT), path);
  const hid_t space = checked(h, h->H5Dget_space(set), path),
              creation = checked(h, h->H5Dget_create_plist(set), path);
  check_filters(h, creation, path);
  if (h->H5Dget_storage_size(set) == 0) quit(h, true, "'%.400s' has no values; write the file again", path);
  hsize_t start[H5S_MAX_RANK] = {0}, extents[H5S_MAX_RANK], chunk[H5S_MAX_RANK] = {1};
  const int rank = (int)checked(h, h->H5Sget_simple_extent_dims(space, extents, NULL), path);
  if (h->H5Pget_layout(creation) == H5D_CHUNKED)
    checked(h, h->H5Pget_chunk(creation, H5S_MAX_RANK, chunk), path);
  const hsize_t height = extents[0], layer = (hsize_t)item->count / height;
  const double thick = fmax(1, fmin((double)chunk[0], floor(0x1p25 / (double)layer)));
  const hsize_t rows = (hsize_t)fmin((double)height, thick * ceil(0x1p18 / (thick * (double)layer)));
  double *values = calloc(rows * layer, sizeof *values);
  if (!values) quit(h, false, "out of memory; close other programs or use a smaller mesh");
  for (; start[0] < height; start[0] += rows) {
    extents[0] = height - start[0] < rows ? height - start[0] : rows;
    allow_time(item->count);
    const hid_t slab = checked(h, h->H5Screate_simple(rank, extents, NULL), path);
    checked(h, h->H5Sselect_hyperslab(space, H5S_SELECT_SET, start, NULL, extents, NULL), path);
    checked(h, h->H5Dread(set, h->doubles, slab, space, H5P_DEFAULT, values), path);
    h->H5Sclose(slab);
    tell(h, &(sf_hdf5_message){.kind = SF_HDF5_VALUES, .count = extents[0] * layer});
    if (!sf_hdf5_send(h->socket, values, extents[0] * layer * sizeof *values)) _exit(0);
  }
  free(values);
  h->H5Oclose(set);
}

_Noreturn void sf_hdf5_serve(int socket, const char *path) {
  server h = {.socket = socket};
  detach(socket);
  /* A lock would fail on some cluster file systems, or while DREAM.3D has the file open. */
  setenv("HDF5_USE_FILE_LOCKING", "FALSE", 1);
  load(&h);
  limit_memory();
  allow_time(0);
  const unsigned read_only = 0; /* the library's macro would call it directly */
  if ((h.file = h.H5Fopen(path, read_only, H5P_DEFAULT)) < 0)
    quit(&h, true, "this is no HDF5 file, or it is cut short or damaged; write it again");
  /* Whatever the checks below may miss, the system now refuses to open another file. */
  if (setrlimit(RLIMIT_NOFILE, &(struct rlimit){0, 0}) != 0)
    quit(&h, false, "cannot confine the reader of HDF5");
  list_group(&h, checked(&h, h.H5Oopen(h.file, "/", H5P_DEFAULT), "/"), "", 0);
  for (sf_hdf5_item item;;) {
    tell(&h, &(sf_hdf5_message){.kind = SF_HDF5_DONE});
    if (!sf_hdf5_receive(socket, &item, sizeof item)) _exit(0);
    send_values(&h, &item);
  }
}
