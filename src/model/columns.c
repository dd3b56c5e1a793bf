#include "model/columns.h"

const char *const sf_average_names[SF_AVERAGE_COLUMNS] = {
    "F11", "F12", "F13", "F21", "F22",   "F23",  "F31",           "F32",         "F33",        "P11",
    "P12", "P13", "P21", "P22", "P23",   "P31",  "P32",           "P33",         "s11",        "s22",
    "s33", "s12", "s13", "s23", "mises", "slip", "twin_fraction", "temperature", "gnd_density"};

const char *const sf_tool_suffixes[SF_TOOL_COLUMNS] = {"_ux", "_uy", "_uz", "_fx", "_fy", "_fz", "_area"};

const char *const sf_probe_suffixes[SF_PROBE_COLUMNS + SF_MOMENT_COLUMNS] = {
    "_ux", "_uy", "_uz", "_fx", "_fy", "_fz", "_fr", "_mx", "_my", "_mz"};

bool sf_has_dislocations(const sf_model *model) {
  for (int m = 0; m < model->material_count; m++)
    if (model->materials[m].choices[SF_GND].descriptor) return true;
  return false;
}

bool sf_has_average_column(const sf_model *model, int column) {
  if (column == SF_GND_COLUMN) return sf_has_dislocations(model);
  if (column == SF_TEMPERATURE_COLUMN) return model->temperature > 0;
  for (int m = 0; m < model->material_count && column == SF_TWIN_FRACTION_COLUMN; m++)
    if (model->materials[m].choices[SF_TWINNING].descriptor) return true;
  return column < SF_TWIN_FRACTION_COLUMN;
}
