/* Whole messages, for both ends. */
#include <errno.h>
#include <sys/socket.h>

#include "input/mesh/dream3d/hdf5.h"

bool sf_hdf5_send(int socket, const void *bytes, size_t size) {
  for (size_t done = 0; done < size;) {
    const ssize_t sent = send(socket, (const char *)bytes + done, size - done, MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR) return false;
    if (sent > 0) done += (size_t)sent;
  }
  return true;
}

bool sf_hdf5_receive(int socket, void *bytes, size_t size) {
  for (size_t done = 0; done < size;) {
    const ssize_t got = recv(socket, (char *)bytes + done, size - done, 0);
    if (got == 0 || (got < 0 && errno != EINTR)) return false;
    if (got > 0) done += (size_t)got;
  }
  return true;
}
