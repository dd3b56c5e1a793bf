/* The names of the columns of average.csv, reactions.csv and tools.csv, after the increment and the time. */
#ifndef SF_MODEL_COLUMNS_H
#define SF_MODEL_COLUMNS_H

#include "slipfem/model.h"

enum { SF_TWIN_FRACTION_COLUMN = 26, SF_TEMPERATURE_COLUMN, SF_GND_COLUMN, SF_AVERAGE_COLUMNS };
enum { SF_PROBE_COLUMNS = 7, SF_MOMENT_COLUMNS = 3, SF_TOOL_COLUMNS = 7 };

extern const char *const sf_average_names[SF_AVERAGE_COLUMNS];
extern const char *const sf_tool_suffixes[SF_TOOL_COLUMNS];
extern const char *const sf_probe_suffixes[SF_PROBE_COLUMNS + SF_MOMENT_COLUMNS];

/* A limit numbers the tools after the probes. Negative for any other column. */
static inline int sf_tool_of_limit(const sf_model *model, const sf_limit *limit) {
  return limit->probe - model->output.probe_count;
}

/* The last three are only there if the model has twins, a temperature, or `gnd`. */
bool sf_has_average_column(const sf_model *model, int column);

/* Whether a material has `gnd`. */
bool sf_has_dislocations(const sf_model *model);

#endif
