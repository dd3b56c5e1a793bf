#include "umat/constants.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void sf_umat_add(sf_umat_phrase *to, const char *format, ...) {
  const size_t used = strlen(to->text);
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(to->text + used, sizeof to->text - used, format, arguments);
  va_end(arguments);
}

static bool is_offered(sf_kind kind, const sf_descriptor *descriptor) {
  const sf_material_model *model = (const sf_material_model *)descriptor;
  return kind != SF_MODELS || model->is_crystal || model->takes_yield;
}

sf_status sf_props_choose(sf_props_reader *reader, int place, sf_kind kind, const char *what) {
  const double number = reader->props[place];
  if (kind == SF_BACK_STRESSES && number == 0) return SF_OK;
  sf_umat_phrase offer = {""};
  if (kind == SF_BACK_STRESSES) sf_umat_add(&offer, "0 for none");
  const sf_descriptor *const *all = sf_catalog(SF_ISA_SCALAR, kind);
  for (int k = 0; all[k]; k++) {
    if (!is_offered(kind, all[k])) continue;
    if (number == k + 1) {
      reader->result->material.choices[kind] = sf_choose(all[k]);
      return SF_OK;
    }
    sf_umat_add(&offer, "%s%d for %s", *offer.text ? ", " : "", k + 1, all[k]->name);
  }
  SF_REFUSE_PROPS(reader, "PROPS(%d), the %s, is %.15g; give %s", place + 1, what, number, offer.text);
}

static bool split_digits(double code, int known, int indices[]) {
  if (!(code >= 0 && code < 2e15 && code == floor(code))) return false;
  const long long base = known > 9 ? 100 : 10;
  int count = 0;
  for (long long rest = (long long)code; rest > 0; rest /= base) count++;
  if (count > SF_MAX_FAMILIES) return false;
  indices[count] = -1;
  unsigned taken = 0;
  for (long long rest = (long long)code; rest > 0; rest /= base) {
    const int number = (int)(rest % base);
    if (number < 1 || number > known || taken >> number & 1) return false;
    taken |= 1U << number;
    indices[--count] = number - 1;
  }
  return true;
}

sf_status sf_props_families(const sf_props_reader *reader, int place, const char *what,
                            const char *const names[], int indices[SF_MAX_FAMILIES + 1]) {
  sf_umat_phrase offer = {""};
  int known = 0;
  for (; names[known]; known++)
    sf_umat_add(&offer, "%s%d for %s", known ? ", " : "", known + 1, names[known]);
  if (split_digits(reader->props[place], known, indices)) return SF_OK;
  SF_REFUSE_PROPS(reader,
                  "PROPS(%d), the %s families, is %.15g; give 0 for the default ones, or %s for each: %s",
                  place + 1, what, reader->props[place], known > 9 ? "two digits" : "one digit", offer.text);
}

int sf_props_count(const sf_material *material, sf_kind kind, sf_umat_phrase *keys) {
  const sf_descriptor *descriptor = material->choices[kind].descriptor;
  int count = 0;
  for (int p = 0; descriptor && p < descriptor->parameter_count; p++) {
    const int width = sf_value_count(material, kind, &descriptor->parameters[p]);
    sf_umat_add(keys, ", %s", descriptor->parameters[p].key);
    if (width > 1) sf_umat_add(keys, " (%d values)", width);
    count += width;
  }
  return count;
}

/* A default that is no number, as that of the thermal law's own temperature, is written as 0. */
static bool asks_for_default(const sf_parameter *parameter, double value) {
  return value == 0 && parameter->optional && !isfinite(parameter->fallback);
}

static bool is_allowed(const sf_parameter *parameter, double value) {
  if (parameter->kind == SF_WORD) {
    for (int k = 0; parameter->words[k]; k++)
      if (value == k + 1) return true;
    return false;
  }
  return isfinite(value) && (parameter->above_low ? value > parameter->low : value >= parameter->low) &&
         (parameter->below_high ? value < parameter->high : value <= parameter->high);
}

static sf_umat_phrase allowed_values(const sf_parameter *parameter) {
  sf_umat_phrase values = {""};
  if (parameter->kind == SF_WORD) {
    for (int k = 0; parameter->words[k]; k++)
      sf_umat_add(&values, "%s%d for %s", k ? ", " : "", k + 1, parameter->words[k]);
    return values;
  }
  sf_umat_add(&values, "a finite number");
  if (isfinite(parameter->low))
    sf_umat_add(&values, ", %s %g", parameter->above_low ? ">" : ">=", parameter->low);
  if (isfinite(parameter->high))
    sf_umat_add(&values, ", %s %g", parameter->below_high ? "<" : "<=", parameter->high);
  return values;
}

sf_status sf_props_check(const sf_props_reader *reader, int place, const sf_descriptor *owner,
                         const sf_parameter *parameter) {
  if (is_allowed(parameter, reader->props[place])) return SF_OK;
  SF_REFUSE_PROPS(reader, "PROPS(%d), '%s' of '%s', is %.15g; give %s", place + 1, parameter->key,
                  owner->name, reader->props[place], allowed_values(parameter).text);
}

sf_status sf_props_parameters(sf_props_reader *reader, sf_kind kind) {
  sf_material *material = &reader->result->material;
  sf_choice *choice = &material->choices[kind];
  for (int p = 0; choice->descriptor && p < choice->descriptor->parameter_count; p++) {
    const sf_parameter *parameter = &choice->descriptor->parameters[p];
    const int width = sf_value_count(material, kind, parameter);
    for (int family = 0; family < width; family++, reader->next++) {
      double value = reader->props[reader->next];
      if (asks_for_default(parameter, value))
        value = parameter->fallback;
      else
        SF_TRY(sf_props_check(reader, reader->next, choice->descriptor, parameter));
      reader->uses[reader->next] = (sf_constant_use){true, (signed char)kind, (signed char)p,
                                                     (signed char)(width > 1 ? family : SF_EVERY_FAMILY)};
      for (int rest = family; rest < SF_MAX_FAMILIES; rest++)
        choice->values[p][rest] = parameter->kind == SF_WORD ? value - 1 : value;
    }
  }
  return SF_OK;
}
