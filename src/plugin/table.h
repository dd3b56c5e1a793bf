/* A plug-in's table, checked as any other input is. */
#ifndef SF_PLUGIN_TABLE_H
#define SF_PLUGIN_TABLE_H

#include "slipfem/material.h"
#include "slipfem/plugin.h"

enum { SF_LONGEST_PLUGIN_NAME = 40 };

/* A letter, then letters, digits or that punctuation. */
bool sf_is_plugin_name(const char *text, const char *punctuation);

/* Reads nothing but the version unless that is right. */
sf_status sf_check_plugin_table(const slipfem_plugin_table *table, const char *path, sf_error *error);

/* These three are for a table that has passed. Most kinds have no entries. */
int sf_plugin_entry_count(const slipfem_plugin_table *table, sf_kind kind);
const slipfem_plugin_about *sf_plugin_entry(const slipfem_plugin_table *table, sf_kind kind, int index);
sf_parameter sf_plugin_parameter(const slipfem_plugin_parameter *given, sf_kind kind);

/* "material", "flow law" or "hardening law"; NULL for a kind that plug-ins cannot add to. */
const char *sf_plugin_noun(sf_kind kind);

#endif
