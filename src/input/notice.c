#include "input/sections.h"

sf_status sf_case_notice(const sf_reader *reader, sf_case *input, const sf_node *node, const char *text) {
  const char *notice =
      text ? sf_format(reader->arena, "%s: %s", sf_place_text(node->place).text, text) : NULL;
  input->notices =
      sf_arena_resize(reader->arena, (void *)input->notices, (size_t)input->notice_count + 1, sizeof notice);
  if (!notice || !input->notices) SF_OUT_OF_MEMORY(reader->error);
  input->notices[input->notice_count++] = notice;
  return SF_OK;
}
