#include "output/plot/thinning.h"

#include <math.h>

#include "base/index.h"

/* Lines of up to so many vertices are spared the first pass, and the second. */
enum { FEW = 1200, MANY = 20000 };

static const double tolerance = 0.2; /* pixels */

/* The directions from `start` in which a stroke passes all the vertices so far within the tolerance. Angles
 * are from `heading`. */
typedef struct {
  sf_vertex start;
  double heading[2], low, high, farthest;
} fan;

static fan fan_from(sf_vertex start) {
  return (fan){.start = start, .low = -INFINITY, .high = INFINITY};
}

/* Narrows the fan, unless a stroke that ends at `end` would miss an earlier vertex or stop short of it. */
static bool extend(fan *stroke, sf_vertex end) {
  const double x = end.x - stroke->start.x, y = end.y - stroke->start.y, distance = sqrt(x * x + y * y);
  if (distance <= tolerance) return stroke->farthest == 0;
  if (stroke->farthest == 0) stroke->heading[0] = x, stroke->heading[1] = y;
  const double *h = stroke->heading, angle = atan2(h[0] * y - h[1] * x, h[0] * x + h[1] * y);
  if (angle < stroke->low || angle > stroke->high || distance < stroke->farthest - tolerance) return false;
  const double leeway = asin(tolerance / distance);
  stroke->low = fmax(stroke->low, angle - leeway);
  stroke->high = fmin(stroke->high, angle + leeway);
  stroke->farthest = fmax(stroke->farthest, distance);
  return true;
}

/* The latest vertex kept is the provisional end of a stroke. */
static int straighten(int count, sf_vertex vertices[]) {
  int kept = 0;
  fan stroke = {0};
  for (int i = 0; i < count; i++) {
    const sf_vertex next = vertices[i];
    if (next.joined && vertices[kept - 1].joined && extend(&stroke, next)) {
      kept--;
    } else if (next.joined) {
      stroke = fan_from(vertices[kept - 1]);
      (void)extend(&stroke, next);
    }
    vertices[kept++] = next;
  }
  return kept;
}

/* Its cell in a grid of a third of a pixel. */
static uint64_t cell_of(sf_vertex vertex) {
  return (uint64_t)(uint16_t)lround(3 * vertex.x) << 16 | (uint16_t)lround(3 * vertex.y);
}

/* Lifts the pen over strokes that are drawn already, as those of a settled hysteresis loop are. */
static int skip_retraced(int count, sf_vertex vertices[], sf_index *drawn) {
  int kept = 0;
  uint64_t from = 0;
  for (int i = 0; i < count; i++) {
    sf_vertex next = vertices[i];
    const uint64_t to = cell_of(next);
    next.joined = next.joined && sf_index_add(drawn, from << 32 | to, 0) < 0;
    from = to;
    if (!next.joined && kept > 0 && !vertices[kept - 1].joined) kept--;
    vertices[kept++] = next;
  }
  return kept;
}

int sf_thin_line(int count, sf_vertex vertices[]) {
  if (count > FEW) count = straighten(count, vertices);
  sf_arena scratch = {0};
  sf_index drawn;
  sf_error ignored; /* without the memory, the picture is only a larger file */
  if (count > MANY && sf_index_create(&scratch, (size_t)count, &drawn, &ignored) == SF_OK)
    count = skip_retraced(count, vertices, &drawn);
  sf_arena_free(&scratch);
  return count;
}
