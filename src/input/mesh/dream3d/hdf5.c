/* The parent's side. It trusts nothing that a child with a damaged heap may send. */
#include "input/mesh/dream3d/hdf5.h"

#include <errno.h>
#include <signal.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

/* The child limits its own processor time. This is for one that is blocked. */
enum { MOST_SILENT_SECONDS = 300 };

static sf_status refuse_damage(const sf_hdf5_file *file) {
  SF_RAISE(file->error, SF_BAD_INPUT, file->place,
           "the HDF5 library crashed or stalled on this file, so it is damaged; write it again");
}

static sf_status receive(const sf_hdf5_file *file, sf_hdf5_message *message) {
  if (!sf_hdf5_receive(file->socket, message, sizeof *message)) return refuse_damage(file);
  message->text[sizeof message->text - 1] = '\0';
  message->item.group[sizeof message->item.group - 1] = message->item.name[sizeof message->item.name - 1] =
      '\0';
  if (message->kind == SF_HDF5_REFUSAL) SF_RAISE(file->error, SF_BAD_INPUT, file->place, "%s", message->text);
  if (message->kind == SF_HDF5_FAILURE) SF_RAISE(file->error, SF_SYSTEM, file->place, "%s", message->text);
  return SF_OK;
}

static sf_status start_child(sf_hdf5_file *file) {
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) == 0) {
    file->socket = ends[0];
    (void)setsockopt(ends[0], SOL_SOCKET, SO_RCVTIMEO, &(struct timeval){.tv_sec = MOST_SILENT_SECONDS},
                     sizeof(struct timeval));
    if ((file->child = fork()) == 0) {
      close(ends[0]);
      sf_hdf5_serve(ends[1], file->place.file);
    }
    close(ends[1]);
  }
  if (file->child > 0) return SF_OK;
  SF_RAISE(file->error, SF_SYSTEM, file->place, "cannot start the process that reads HDF5: %s",
           strerror(errno));
}

sf_status sf_hdf5_open(sf_hdf5_file *file, const char *path, sf_arena *arena, sf_error *error) {
  *file = (sf_hdf5_file){.place = {path, 0}, .error = error, .socket = -1};
  struct stat facts;
  if (stat(path, &facts) != 0 || !S_ISREG(facts.st_mode))
    SF_RAISE(error, SF_BAD_INPUT, file->place, "HDF5 must be read from a file, not from a folder or a pipe");
  SF_TRY(start_child(file));
  for (sf_hdf5_message message;;) {
    SF_TRY(receive(file, &message));
    if (message.kind == SF_HDF5_DONE) return SF_OK;
    if (message.kind != SF_HDF5_ITEM || file->items.count > SF_HDF5_MOST_ITEMS) return refuse_damage(file);
    SF_APPEND(arena, file->items, message.item, error);
  }
}

static sf_status receive_values(const sf_hdf5_file *file, size_t count, sf_sink *sink) {
  enum { BATCH = 4096 };
  double values[BATCH] = {0};
  for (size_t done = 0; done < count; done += BATCH) {
    const size_t batch = count - done < BATCH ? count - done : BATCH;
    if (!sf_hdf5_receive(file->socket, values, batch * sizeof *values)) return refuse_damage(file);
    for (size_t k = 0; k < batch; k++) SF_TRY(sf_sink_put(sink, values[k]));
  }
  return SF_OK;
}

sf_status sf_hdf5_read(const sf_hdf5_file *file, const sf_hdf5_item *item, sf_sink *sink) {
  if (!sf_hdf5_send(file->socket, item, sizeof *item)) return refuse_damage(file);
  sf_hdf5_message message;
  for (double left = item->count;; left -= (double)message.count) { // NOLINT(cert-flp30-c): whole numbers
    SF_TRY(receive(file, &message));
    if (message.kind == SF_HDF5_DONE && left == 0) return SF_OK;
    if (message.kind != SF_HDF5_VALUES || !((double)message.count <= left)) return refuse_damage(file);
    SF_TRY(receive_values(file, message.count, sink));
  }
}

void sf_hdf5_close(sf_hdf5_file *file) {
  if (file->child > 0 && waitpid(file->child, NULL, WNOHANG) == 0) {
    kill(file->child, SIGKILL);
    while (waitpid(file->child, NULL, 0) < 0 && errno == EINTR) continue;
  }
  if (file->socket >= 0) close(file->socket);
}
