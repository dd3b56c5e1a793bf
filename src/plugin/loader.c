#include "slipfem/plugin_loader.h"

#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <stdio.h>
#include <strings.h>

#include "base/c_locale.h"
#include "materials/plugin/adapters.h"
#include "plugin/table.h"
#include "plugin/variables.h"
#include "text/phrase.h"

typedef struct {
  const char *path; /* as given */
  void *handle;
  const slipfem_plugin_table *table;
  slipfem_plugin_variable_table names; /* empty if it has none */
} plugin_file;

struct sf_plugins {
  sf_arena arena;
  int count;
  plugin_file *files;
  const sf_descriptor **lists[SF_ISA_COUNT][SF_KIND_COUNT]; /* NULL for a set that cannot run here */
};

const sf_descriptor *const *sf_plugins_catalog(const sf_plugins *plugins, sf_isa isa, sf_kind kind) {
  return plugins ? plugins->lists[isa][kind] : sf_catalog(isa, kind);
}

const sf_descriptor *sf_plugins_find(const sf_plugins *plugins, sf_isa isa, sf_kind kind, const char *name) {
  const sf_descriptor *const *entry = sf_plugins_catalog(plugins, isa, kind);
  while (*entry && strcasecmp((*entry)->name, name) != 0) entry++;
  return *entry;
}

/* The table of sections comes last in a shared object. */
static bool is_cut_short(FILE *stream) {
  ElfW(Ehdr) header;
  if (fread(&header, sizeof header, 1, stream) != 1 || memcmp(header.e_ident, ELFMAG, SELFMAG) != 0 ||
      header.e_ehsize != sizeof header || fseek(stream, 0, SEEK_END) != 0)
    return false;
  return (size_t)ftell(stream) < header.e_shoff + (size_t)header.e_shnum * header.e_shentsize;
}

/* dlopen explains every other flaw, but dies on a file that ends early. */
static sf_status check_file(sf_place place, sf_error *error) {
  FILE *stream = fopen(place.file, "rb");
  if (!stream)
    SF_RAISE(error, SF_BAD_INPUT, place, "cannot read the plug-in: %s; check its path", strerror(errno));
  const bool cut_short = is_cut_short(stream);
  (void)fclose(stream);
  if (cut_short) SF_RAISE(error, SF_BAD_INPUT, place, "the plug-in is cut short; build or copy it again");
  return SF_OK;
}

static sf_status open_file(sf_arena *arena, plugin_file *file, sf_error *error) {
  const sf_place place = {file->path, 0};
  SF_TRY(check_file(place, error));
  /* Without a slash, dlopen would search the system's libraries. */
  const char *path = sf_format(arena, "%s%s", strchr(file->path, '/') ? "" : "./", file->path);
  if (!path) SF_OUT_OF_MEMORY(error);
  file->handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
  if (!file->handle)
    SF_RAISE(
        error, SF_BAD_INPUT, place,
        "cannot load this as a plug-in (%s); give a shared object, built with cc -shared -fPIC and linked "
        "with the libraries that it calls",
        dlerror());
  file->table = dlsym(file->handle, "slipfem_plugin");
  if (!file->table)
    SF_RAISE(error, SF_BAD_INPUT, place,
             "this is no plug-in for slipfem; it must define the table 'slipfem_plugin' of slipfem/plugin.h");
  SF_TRY(sf_check_plugin_table(file->table, file->path, error));
  const slipfem_plugin_variable_table *names = dlsym(file->handle, "slipfem_plugin_variables");
  if (names) file->names = *names;
  return sf_check_plugin_variables(file->table, &file->names, file->path, error);
}

/* A file that is named twice, by whatever path, counts once. */
static sf_status add_file(sf_plugins *self, const char *path, sf_error *error) {
  plugin_file *file = &self->files[self->count++];
  file->path = path;
  SF_TRY(open_file(&self->arena, file, error));
  for (const plugin_file *earlier = self->files; earlier < file; earlier++) {
    if (earlier->handle != file->handle) continue;
    self->count--;
    dlclose(file->handle);
    break;
  }
  return SF_OK;
}

/* These are younger than the interface, so a plug-in may already have their names, and keeps them. */
static bool gives_way(const char *name) {
  return strcasecmp(name, "von-mises") == 0 || strcasecmp(name, "sinh") == 0 ||
         strcasecmp(name, "overstress") == 0;
}

/* The first file that has an entry of that name; NULL for a built-in one. */
static const char *owner_of(const sf_plugins *self, sf_kind kind, const char *name) {
  if (sf_catalog_find(SF_ISA_SCALAR, kind, name) && !gives_way(name)) return NULL;
  for (const plugin_file *file = self->files; file < self->files + self->count; file++)
    for (int k = 0; k < sf_plugin_entry_count(file->table, kind); k++)
      if (strcasecmp(sf_plugin_entry(file->table, kind, k)->name, name) == 0) return file->path;
  return NULL;
}

static sf_status adapt_entry(sf_plugins *self, sf_isa isa, sf_kind kind, const plugin_file *file, int index,
                             const sf_descriptor **result, sf_error *error) {
  const slipfem_plugin_about *about = sf_plugin_entry(file->table, kind, index);
  if (sf_plugins_find(self, isa, kind, about->name)) {
    const char *owner = owner_of(self, kind, about->name);
    SF_RAISE(error, SF_BAD_INPUT, ((sf_place){file->path, 0}),
             "the name of the %s '%s' is taken by one %s%s; rename it", sf_plugin_noun(kind), about->name,
             owner ? "in " : "that is built in", owner ? owner : "");
  }
  sf_parameter *parameters = NULL;
  sf_adapter *adapter = NULL;
  SF_NEW(&self->arena, parameters, about->parameter_count, error);
  SF_NEW(&self->arena, adapter, 1, error);
  for (int p = 0; p < about->parameter_count; p++)
    parameters[p] = sf_plugin_parameter(&about->parameters[p], kind);
  sf_variable *variables = NULL;
  SF_NEW(&self->arena, variables, SF_MAX_VARIABLES + 1, error);
  sf_list_plugin_variables(&file->names, kind, about, variables);
  *adapter = sf_adapt(isa, kind, about, parameters, variables);
  *result = &adapter->descriptor;
  return SF_OK;
}

static sf_status make_list(sf_plugins *self, sf_isa isa, sf_kind kind, sf_error *error) {
  const sf_descriptor *const *built_in = sf_catalog(isa, kind);
  int count = 0;
  while (built_in[count]) count++;
  for (int f = 0; f < self->count; f++) count += sf_plugin_entry_count(self->files[f].table, kind);
  SF_NEW(&self->arena, self->lists[isa][kind], count + 1, error);
  const sf_descriptor **next = self->lists[isa][kind];
  for (; *built_in; built_in++)
    if (!owner_of(self, kind, (*built_in)->name)) *next++ = *built_in;
  for (int f = 0; f < self->count; f++)
    for (int k = 0; k < sf_plugin_entry_count(self->files[f].table, kind); k++)
      SF_TRY(adapt_entry(self, isa, kind, &self->files[f], k, next++, error));
  return SF_OK;
}

static sf_status load(sf_plugins *self, int count, const char *const paths[], sf_error *error) {
  SF_NEW(&self->arena, self->files, count, error);
  for (int f = 0; f < count; f++) SF_TRY(add_file(self, paths[f], error));
  for (sf_isa isa = 0; isa < SF_ISA_COUNT; isa++)
    for (sf_kind kind = 0; sf_isa_available(isa) && kind < SF_KIND_COUNT; kind++)
      SF_TRY(make_list(self, isa, kind, error));
  return SF_OK;
}

sf_status sf_plugins_load(int count, const char *const paths[], sf_plugins **result, sf_error *error) {
  SF_USE_C_LOCALE;
  *result = NULL;
  sf_arena arena = {0};
  sf_plugins *self = NULL;
  SF_NEW(&arena, self, 1, error);
  self->arena = arena;
  const sf_status status = load(self, count, paths, error);
  if (status == SF_OK)
    *result = self;
  else
    sf_plugins_destroy(self);
  return status;
}

void sf_plugins_destroy(sf_plugins *plugins) {
  if (!plugins) return;
  for (int f = 0; f < plugins->count; f++)
    if (plugins->files[f].handle) dlclose(plugins->files[f].handle);
  sf_arena_free(&plugins->arena);
}
