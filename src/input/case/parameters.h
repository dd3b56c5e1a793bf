/* A parameter's value in a case: a number, a table of temperature, or a list of either. */
#ifndef SF_INPUT_CASE_PARAMETERS_H
#define SF_INPUT_CASE_PARAMETERS_H

#include "input/schema.h"
#include "slipfem/material.h"

/* The parameter's range holds only if `is_chosen`. */
sf_status sf_parameter_form(const sf_reader *reader, const sf_parameter *parameter, bool is_chosen,
                            const sf_form **form);

/* Whether the form is that of a parameter, and takes a table. */
bool sf_takes_table(const sf_form *form);

/* Into the material's choice of that kind, and its tables. The families have been read. */
sf_status sf_read_parameter(const sf_reader *reader, const sf_node *node, sf_kind kind, int parameter,
                            sf_material *material);
/* The node of sf_yield_key, after the model's parameters. */
sf_status sf_read_yield(const sf_reader *reader, const sf_node *node, sf_material *material);

#endif
