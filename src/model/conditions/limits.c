#include "model/conditions/limits.h"

#include <string.h>

#include "input/tools.h"
#include "model/columns.h"

static int find(const char *const names[], int count, const char *name) {
  for (int k = 0; k < count; k++)
    if (strcmp(names[k], name) == 0) return k;
  return -1;
}

static bool find_column(const sf_builder *builder, const char *name, sf_limit *limit) {
  const sf_case *input = builder->input;
  limit->probe = -1;
  limit->column = find(sf_average_names, SF_AVERAGE_COLUMNS, name);
  if (!sf_has_average_column(builder->model, limit->column)) limit->column = -1;
  while (limit->column < 0 && limit->probe + 1 < input->probe_count) {
    const char *probe = input->probes[++limit->probe].name;
    if (strncmp(probe, name, strlen(probe)) == 0)
      limit->column = find(sf_probe_suffixes, SF_PROBE_COLUMNS + SF_MOMENT_COLUMNS, name + strlen(probe));
  }
  if (limit->column < 0) limit->probe = -1;
  return limit->column >= 0 || strcmp(name, "time") == 0;
}

/* The area is left out, since it grows in jumps. */
static bool find_tool_column(const sf_case *input, const char *name, sf_limit *limit) {
  for (int t = 0; t < input->tool_count; t++) {
    const size_t length = strlen(input->tools[t].name);
    if (strncmp(input->tools[t].name, name, length) != 0) continue;
    const int column = find(sf_tool_suffixes, SF_TOOL_COLUMNS - 1, name + length);
    if (column < 0) continue;
    limit->probe = input->probe_count + t;
    limit->column = column;
    return true;
  }
  return false;
}

static sf_status refuse_column(const sf_builder *builder, const sf_node *entry) {
  const sf_case *input = builder->input;
  sf_phrase probes = {""};
  for (int p = 0; p < input->probe_count && p < 6; p++)
    sf_phrase_add(&probes, "%s%s_fz", p > 0 ? ", " : ", or of reactions.csv, such as ",
                  input->probes[p].name);
  if (input->tool_count > 0)
    sf_phrase_add(&probes, ", or a displacement or force of tools.csv, such as %.200s_fz",
                  input->tools[0].name);
  SF_RAISE(builder->error, SF_BAD_INPUT, entry->place,
           "a step cannot end on '%s'; name a column of average.csv, such as s33, F33, mises or slip%s",
           entry->key, probes.text);
}

sf_status sf_build_limits(sf_builder *builder, const sf_node *until, sf_step *step) {
  sf_arena *arena = &builder->model->arena;
  if (until->count > SF_MOST_LIMITS)
    SF_RAISE(builder->error, SF_BAD_INPUT, until->place, "'until' has %d columns; give at most %d",
             until->count, SF_MOST_LIMITS);
  SF_NEW(arena, step->limits, until->count, builder->error);
  for (; step->limit_count < until->count; step->limit_count++) {
    const sf_node *entry = until->children[step->limit_count];
    sf_limit *limit = &step->limits[step->limit_count];
    *limit = (sf_limit){.name = sf_format(arena, "%s", entry->key), .value = entry->number};
    if (!limit->name) SF_OUT_OF_MEMORY(builder->error);
    const bool of_body = find_column(builder, entry->key, limit);
    const bool of_tool = find_tool_column(builder->input, entry->key, limit);
    if (!of_body && !of_tool) return refuse_column(builder, entry);
    if (of_body && of_tool)
      SF_RAISE(builder->error, SF_BAD_INPUT, entry->place,
               "'%s' is a column of both reactions.csv and tools.csv; give the tool another name",
               entry->key);
  }
  return SF_OK;
}
