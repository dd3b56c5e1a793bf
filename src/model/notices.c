#include <stdarg.h>

#include "model/builder.h"

sf_status sf_add_notice(sf_builder *builder, const char *text) {
  sf_model *model = builder->model;
  return sf_append_notice(&model->arena, &model->notices, &model->notice_count, text, builder->error);
}

sf_status sf_notice(sf_builder *builder, sf_place place, const char *format, ...) {
  sf_phrase phrase;
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(phrase.text, sizeof phrase.text, format, arguments);
  va_end(arguments);
  return sf_add_notice(builder,
                       sf_format(&builder->model->arena, "%s: %s", sf_place_text(place).text, phrase.text));
}
