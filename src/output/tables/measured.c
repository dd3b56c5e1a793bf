#include "output/tables/measured.h"

#include "input/measured/measured.h"
#include "input/spec.h"
#include "output/file.h"
#include "output/ownership.h"
#include "output/text.h"

static void write_quantity(FILE *stream, const sf_quantity *quantity) {
  fprintf(stream, ",%s,", sf_quantity_names[quantity->kind]);
  if (quantity->source)
    sf_csv_text(stream, quantity->source, "");
  else if (quantity->kind != SF_TIME)
    fputs(quantity->measure == SF_TRUE ? "true" : "engineering", stream);
}

static sf_status write_table(FILE *stream, const void *content, sf_error *error) {
  (void)error;
  const sf_case *input = content;
  fputs("curve,component,abscissa,abscissa_of,ordinate,ordinate_of,x,y\n", stream);
  for (const sf_measured_curve *curve = input->measured; curve < input->measured + input->measured_count;
       curve++)
    for (int i = 0; i < curve->count; i++) {
      sf_csv_text(stream, curve->name, "");
      fprintf(stream, ",%s", curve->component ? curve->component : "");
      write_quantity(stream, &curve->abscissa);
      write_quantity(stream, &curve->ordinate);
      fprintf(stream, "," SF_NUMBER_FORMAT "," SF_NUMBER_FORMAT "\n", curve->x[i], curve->y[i]);
    }
  return SF_OK;
}

sf_status sf_measured_table_protect(const char *folder, const sf_case *input, sf_error *error) {
  return input->measured_count ? sf_file_protect(folder, SF_MEASURED_TABLE, error) : SF_OK;
}

sf_status sf_measured_table_write(const char *folder, const sf_case *input, sf_error *error) {
  if (!input->measured_count) return sf_file_discard(folder, SF_MEASURED_TABLE, error);
  return sf_file_replace(folder, SF_MEASURED_TABLE, write_table, input, error);
}
