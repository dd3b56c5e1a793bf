#include "umat/workspace.h"

#include <pthread.h>
#include <stdlib.h>

/* Written only while the library is loaded or unloaded. */
static pthread_key_t key;
static bool has_key;

static void release(void *pointer) {
  sf_workspace *workspace = pointer;
  for (int k = 0; workspace && k < SF_KEPT_MATERIALS; k++)
    sf_material_release(&workspace->kept[k].read.material);
  free(workspace);
}

__attribute__((constructor)) static void make_key(void) {
  has_key = pthread_key_create(&key, release) == 0;
}

/* A thread that outlives the library must not call into it as it ends. */
__attribute__((destructor)) static void drop_key(void) {
  if (has_key) (void)pthread_key_delete(key);
}

sf_workspace *sf_thread_workspace(void) {
  if (!has_key) return NULL;
  sf_workspace *workspace = pthread_getspecific(key);
  if (workspace) return workspace;
  workspace = calloc(1, sizeof *workspace);
  if (pthread_setspecific(key, workspace) == 0) return workspace;
  free(workspace);
  return NULL;
}

static bool matches(const sf_kept_material *kept, const double props[], int count) {
  if (kept->count == 0 || kept->count != count || kept->props[SF_PROPS_MODEL] != props[SF_PROPS_MODEL])
    return false;
  for (int i = SF_PROPS_LATTICE; i < count; i++)
    if (kept->props[i] != props[i]) return false;
  return true;
}

sf_status sf_workspace_material(sf_workspace *workspace, const double props[], int count,
                                const sf_umat_material **material, sf_error *error) {
  for (int k = 0; k < SF_KEPT_MATERIALS; k++) {
    *material = &workspace->kept[k].read;
    if (matches(&workspace->kept[k], props, count)) return SF_OK;
  }
  if (count < 0 || count > SF_MAX_PROPS)
    SF_RAISE(error, SF_BAD_INPUT, SF_NOWHERE, "CONSTANTS is %d; there may be %d at most", count,
             SF_MAX_PROPS);
  sf_kept_material *kept = &workspace->kept[workspace->oldest];
  kept->count = 0;
  sf_material_release(&kept->read.material);
  for (int i = 0; i < count; i++) kept->props[i] = props[i];
  SF_TRY(sf_material_from_props(kept->props, count, &kept->read, error));
  kept->count = count;
  workspace->oldest = (workspace->oldest + 1) % SF_KEPT_MATERIALS;
  *material = &kept->read;
  return SF_OK;
}
