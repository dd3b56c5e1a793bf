/* The case's `report`: what its figures are labelled with. */
#include "input/case/sections.h"

static const sf_key unit_keys[] = {{"length", &sf_text_form, SF_OPTIONAL, NULL, "such as mm"},
                                   {"time", &sf_text_form, SF_OPTIONAL, NULL, "such as s"},
                                   {"stress", &sf_text_form, SF_OPTIONAL, NULL, "such as MPa"},
                                   {"force", &sf_text_form, SF_OPTIONAL, NULL, "such as N"},
                                   {0}};
static const sf_form units_form = {.type = SF_KEY_MAPPING, .keys = unit_keys};
static const sf_form axes_form = {.type = SF_KEY_LIST, .item = &sf_text_form, .length = 3};
static const sf_form directions_form = {.type = SF_KEY_LIST, .item = &sf_vector_form, .not_empty = true};

static const sf_key report_keys[] = {
    {"inverse_pole_figures", &directions_form, SF_OPTIONAL, NULL,
     "up to six directions in the sample; by default x, y and z"},
    {"units", &units_form, SF_OPTIONAL, NULL, "the case's units, for labels; nothing is converted"},
    {"measured", &sf_measured_form, SF_OPTIONAL, NULL, "curves to draw over the simulated ones, by name"},
    {"axes", &axes_form, SF_OPTIONAL, NULL, "names for x, y and z, such as RD, TD, ND"},
    {0}};
const sf_form sf_report_form = {.type = SF_KEY_MAPPING, .keys = report_keys};
