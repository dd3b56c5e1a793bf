/* report.measured: curves to draw over the simulated ones. They have the keys of a fit's curves. */
#include <string.h>

#include "input/case/sections.h"
#include "input/measured/measured.h"
#include "input/tools.h"
#include "text/suggestion.h"

static const sf_key curve_keys[] = {SF_MEASURED_KEYS, {0}};
static const sf_form curve_form = {.type = SF_KEY_MAPPING, .keys = curve_keys};
const sf_form sf_measured_form = {.type = SF_KEY_NAMED, .item = &curve_form};

/* The report knows a curve's source by its name alone. */
static sf_status refuse_namesakes(const sf_reader *reader, const sf_case *input,
                                  const sf_quantity *quantity) {
  int count = 0;
  for (int p = 0; p < input->probe_count; p++) count += strcmp(input->probes[p].name, quantity->source) == 0;
  for (int t = 0; t < input->tool_count; t++) count += strcmp(input->tools[t].name, quantity->source) == 0;
  if (count < 2 || !quantity->is_tool) return SF_OK;
  SF_RAISE(reader->error, SF_BAD_INPUT, quantity->place,
           "'%.200s' is both a probe and a tool; give the tool another name", quantity->source);
}

static sf_status check_source(const sf_reader *reader, const sf_case *input, const sf_quantity *quantity) {
  const bool is_probe = quantity->kind != SF_LATTICE_STRAIN;
  sf_suggestion suggestion = {.given = quantity->source};
  if (!quantity->source) return SF_OK;
  const int count = quantity->is_tool ? input->tool_count
                    : is_probe        ? input->probe_count
                                      : input->measurements.reflection_count;
  for (int k = 0; k < count; k++) {
    const char *name = quantity->is_tool ? input->tools[k].name
                       : is_probe        ? input->probes[k].name
                                         : input->measurements.reflections[k].name;
    if (strcmp(name, quantity->source) == 0) return refuse_namesakes(reader, input, quantity);
    sf_suggest(&suggestion, name);
  }
  SF_RAISE(reader->error, SF_BAD_INPUT, quantity->place, "there is no '%.200s' in %s; %s", quantity->source,
           sf_source_key(quantity), sf_suggestion_text(&suggestion).text);
}

sf_status sf_read_measured(const sf_reader *reader, const sf_node *node, sf_case *input) {
  if (!node) return SF_OK;
  SF_NEW(reader->arena, input->measured, node->count, reader->error);
  for (; input->measured_count < node->count; input->measured_count++) {
    sf_measured_curve *curve = &input->measured[input->measured_count];
    SF_TRY(sf_read_measured_points(reader, node->children[input->measured_count], curve));
    SF_TRY(check_source(reader, input, &curve->abscissa));
    SF_TRY(check_source(reader, input, &curve->ordinate));
    for (int n = 0; n < curve->notice_count; n++)
      SF_TRY(sf_append_notice(reader->arena, &input->notices, &input->notice_count, curve->notices[n],
                              reader->error));
  }
  return SF_OK;
}
