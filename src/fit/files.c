/* The fitted material, and the tables of a fit. */
#include "fit/fit.h"
#include "input/spec.h"
#include "output/file.h"
#include "output/ownership.h"
#include "output/text.h"
#include "text/utf8.h"

typedef struct {
  const sf_fit *fit;
  const sf_fit_result *result;
} content;

/* Six digits, unless that would carry the value on to a bound. */
static double rounded(const sf_fit_parameter *parameter, double value) {
  if (value == 0) return value;
  const int digits = 5 - (int)floor(log10(fabs(value)));
  const double power = pow(10, fabs((double)digits));
  const double near = digits > 0 ? round(value * power) / power : round(value / power) * power;
  return near > parameter->low && near < parameter->high ? near : value;
}

sf_status sf_fit_write_materials(const sf_fit *fit, const sf_fit_result *result, FILE *stream,
                                 sf_error *error) {
  double values[SF_MOST_FITTED] = {0};
  for (int p = 0; p < fit->parameter_count; p++) values[p] = rounded(&fit->parameters[p], result->values[p]);
  sf_case *input = NULL;
  SF_TRY(sf_fit_case(fit, fit->curves, values, &input, error));
  sf_node *materials = sf_node_find(input->root, "materials");
  const sf_status status =
      sf_yaml_write(&(sf_node){.kind = SF_NODE_MAPPING, .count = 1, .children = &materials}, stream, error);
  sf_case_destroy(input);
  return status;
}

/* Control characters and Unicode's line breaks would end a YAML comment, or spoil the file. */
static bool fits_in_comment(const unsigned char *text) {
  if (sf_character_length(text) == 0 || *text < ' ' || *text == 0x7F) return false;
  if (*text == 0xC2) return text[1] >= 0xA0;
  if (*text == 0xE2) return text[1] != 0x80 || (text[2] != 0xA8 && text[2] != 0xA9);
  return *text != 0xEF || text[1] != 0xBF || text[2] < 0xBE;
}

static void write_notice(FILE *stream, const char *text) {
  fputs("# Notice: ", stream);
  for (const unsigned char *next = (const unsigned char *)text; *next;) {
    const int length = sf_character_length(next);
    if (fits_in_comment(next))
      fwrite(next, 1, (size_t)length, stream);
    else
      fputc('?', stream);
    next += length ? length : 1;
  }
  fputc('\n', stream);
}

static sf_status write_materials(FILE *stream, const void *context, sf_error *error) {
  const content *c = context;
  if (c->result->ending != SF_FIT_CONVERGED)
    fputs("# The best values of a fit that did not converge.\n", stream);
  SF_TRY(sf_fit_write_materials(c->fit, c->result, stream, error));
  for (int n = 0; n < c->result->notices.count; n++) write_notice(stream, c->result->notices.texts[n]);
  return SF_OK;
}

static void write_field(FILE *stream, bool known, double value) {
  fputc(',', stream);
  if (known) fprintf(stream, SF_NUMBER_FORMAT, value);
}

static sf_status write_parameters(FILE *stream, const void *context, sf_error *error) {
  (void)error;
  const sf_fit *fit = ((const content *)context)->fit;
  const sf_fit_result *result = ((const content *)context)->result;
  fputs("parameter,verdict,start,value,standard_error", stream);
  for (int p = 0; p < fit->parameter_count; p++) {
    fputc(',', stream);
    sf_csv_text(stream, fit->parameters[p].name, "_correlation");
  }
  for (int p = 0; p < fit->parameter_count; p++) {
    const bool known = sf_has_standard_error(result->verdicts[p]);
    fputc('\n', stream);
    sf_csv_text(stream, fit->parameters[p].name, "");
    fprintf(stream, ",%s", sf_verdict_name(result->verdicts[p]));
    write_field(stream, true, fit->parameters[p].start);
    write_field(stream, true, result->values[p]);
    write_field(stream, known, result->errors[p]);
    for (int q = 0; q < fit->parameter_count; q++)
      write_field(stream, known && sf_has_standard_error(result->verdicts[q]), result->correlations[p][q]);
  }
  fputc('\n', stream);
  return SF_OK;
}

static sf_status write_curves(FILE *stream, const void *context, sf_error *error) {
  (void)error;
  const content *c = context;
  fputs("curve,time,strain,measured,fitted,start,displacement,stress,force\n", stream);
  int point = 0;
  for (const sf_fit_curve *curve = c->fit->curves; curve < c->fit->curves + c->fit->curve_count; curve++)
    for (int i = 0; i < curve->data.count; i++, point++) {
      const sf_quantity_kind abscissa = curve->data.abscissa.kind;
      sf_csv_text(stream, curve->data.name, "");
      write_field(stream, abscissa == SF_TIME, curve->data.x[i]);
      write_field(stream, abscissa == SF_STRAIN, curve->data.x[i]);
      write_field(stream, true, curve->data.y[i]);
      write_field(stream, true, c->result->simulated[point]);
      write_field(stream, true, c->result->first_simulated[point]);
      for (sf_quantity_kind kind = SF_DISPLACEMENT; kind <= SF_FORCE; kind++)
        write_field(stream, abscissa == kind, curve->data.x[i]);
      fputc('\n', stream);
    }
  return SF_OK;
}

sf_status sf_fit_check_folder(const char *folder, sf_error *error) {
  static const char *const names[] = {"fitted_parameters.csv", "fitted_curves.csv", "fitted_material.yaml",
                                      "report.html", NULL};
  return sf_files_protect(folder, names, error);
}

sf_status sf_fit_write_files(const sf_fit *fit, const sf_fit_result *result, const char *folder,
                             sf_error *error) {
  const content both = {fit, result};
  SF_TRY(sf_file_replace(folder, "fitted_parameters.csv", write_parameters, &both, error));
  SF_TRY(sf_file_replace(folder, "fitted_curves.csv", write_curves, &both, error));
  return sf_file_replace(folder, "fitted_material.yaml", write_materials, &both, error);
}
