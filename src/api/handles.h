/* What lies behind the handles of slipfem.h. */
#ifndef SF_API_HANDLES_H
#define SF_API_HANDLES_H

#include "api/message.h"
#include "slipfem/analysis.h"
#include "slipfem/case.h"
#include "slipfem/plugin_loader.h"

struct slipfem_case {
  sf_plugins *plugins; /* or NULL */
  sf_case *input;
  sf_model *model;
  bool without_report;
};

struct slipfem_material {
  sf_plugins *plugins; /* or NULL */
  sf_case *input;
  sf_material prepared;
};

/* What slipfem_increment.internal points at. */
typedef struct {
  const sf_model *model;
  const sf_increment *increment;
} sf_shown_body;

#endif
