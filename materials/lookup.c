/* Finds the catalogue of an instruction set. Like material.c, it is compiled only once. */
#include <strings.h>

#include "base/per_isa.h"
#include "materials/laws.h"

SF_DECLARE_PER_ISA(sf_catalog_lists, sf_catalog_lists);

const sf_descriptor *const *sf_catalog(sf_isa isa, sf_kind kind) {
  return SF_FOR_ISA(sf_catalog_lists, isa)->kinds[kind];
}

const sf_descriptor *sf_catalog_find(sf_isa isa, sf_kind kind, const char *name) {
  const sf_descriptor *const *entry = sf_catalog(isa, kind);
  while (*entry && strcasecmp((*entry)->name, name) != 0) entry++;
  return *entry;
}
