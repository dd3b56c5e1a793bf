#include "input/case/sections.h"

sf_status sf_append_notice(sf_arena *arena, const char ***notices, int *count, const char *text,
                           sf_error *error) {
  if (!text) SF_OUT_OF_MEMORY(error);
  const bool is_full = (*count & (*count - 1)) == 0; /* the room is a power of two */
  if (is_full &&
      !(*notices = sf_arena_resize(arena, (void *)*notices, *count ? 2 * (size_t)*count : 1, sizeof text)))
    SF_OUT_OF_MEMORY(error);
  (*notices)[(*count)++] = text;
  return SF_OK;
}

sf_status sf_case_notice(const sf_reader *reader, sf_case *input, const sf_node *node, const char *text) {
  const char *notice =
      text ? sf_format(reader->arena, "%s: %s", sf_place_text(node->place).text, text) : NULL;
  return sf_append_notice(reader->arena, &input->notices, &input->notice_count, notice, reader->error);
}

sf_status sf_notice_unused_columns(const sf_reader *reader, sf_case *input, const char *path,
                                   const sf_table *table, const char *remark) {
  if (table->unused_count == 0) return SF_OK;
  const char *list = "";
  for (int k = 0; list && k < table->unused_count; k++) {
    const sf_unused_column *column = &table->unused[k];
    list = *column->name ? sf_format(reader->arena, "%s%s'%.60s'", list, k ? ", " : "", column->name)
                         : sf_format(reader->arena, "%s%s%d", list, k ? ", " : "", column->position);
  }
  if (!list) SF_OUT_OF_MEMORY(reader->error);
  return sf_case_notice(reader, input, &(sf_node){.place = {path, table->header_line}},
                        sf_format(reader->arena, "the numbers in the column%s %s are not used; %s",
                                  table->unused_count > 1 ? "s" : "", list, remark));
}
