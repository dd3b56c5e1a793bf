/* A growing text of markup. It remembers that memory ran out, so the one check is made where it is saved. */
#ifndef SF_OUTPUT_PLOT_SVG_H
#define SF_OUTPUT_PLOT_SVG_H

#include <stdbool.h>

#include "text/phrase.h"

#define SF_FONTS "Helvetica,Arial,'Liberation Sans','DejaVu Sans',sans-serif"
#define SF_INK "#222"

/* In pixels. A picture's text has SF_FONT_SIZE unless it says otherwise. */
enum { SF_FONT_SIZE = 15, SF_TITLE_SIZE = 17 };

/* {.arena = arena} is an empty text. */
typedef struct {
  sf_arena *arena;
  char *text;
  size_t length, capacity;
  bool failed;
  int width; /* of a picture */
} sf_svg;

/* Opens a white picture. Pictures are inlined in one page, so they should use no `id` and no <style>. */
sf_svg sf_svg_begin(sf_arena *arena, int width, int height);
void sf_svg_end(sf_svg *svg);

/* Markup, as it is: never a user's words. */
void sf_svg_printf(sf_svg *svg, const char *format, ...) __attribute__((format(printf, 2, 3)));
void sf_svg_append(sf_svg *svg, const char *markup, size_t length);
/* Any words, as the content of an element or of a quoted attribute. */
void sf_svg_escaped(sf_svg *svg, const char *text);

typedef enum { SF_ANCHOR_START, SF_ANCHOR_MIDDLE, SF_ANCHOR_END } sf_anchor;

/* Escaped text whose baseline is at y. */
void sf_svg_text(sf_svg *svg, double x, double y, sf_anchor anchor, int size, const char *text);
/* An estimate, in pixels at SF_FONT_SIZE. */
double sf_svg_text_width(const char *text);
/* With an ellipsis in place of what goes beyond that width. */
sf_phrase sf_shortened(const char *text, double width);

/* "#rrggbb" */
typedef struct {
  char text[8];
} sf_colour;

typedef struct {
  unsigned char channels[3];
} sf_rgb;

sf_rgb sf_rgb_of(const char *colour);

/* Safe for colour-blind readers; the colours repeat after seven. */
const char *sf_series_colour(int index);
/* From dark blue at 0 through green to yellow at 1, rising in lightness. Clamps its argument. */
sf_colour sf_sequential_colour(double fraction);
/* From blue at 0 through a light grey to red at 1. */
sf_colour sf_diverging_colour(double fraction);
/* A level bar across the picture from y down, with round ticks and `label` below it. */
enum { SF_COLOUR_KEY_HEIGHT = 62 };
void sf_svg_colour_key(sf_svg *svg, double y, double low, double high, const char *label);
/* The same for other colours than the sequential ones. */
void sf_svg_scale_key(sf_svg *svg, sf_colour (*colour_of)(double fraction), double y, double low, double high,
                      const char *label);

/* The multiples of `step`, which is 1, 2 or 5 times a power of ten, from first · step on. */
typedef struct {
  double first, step;
  int count;
} sf_ticks;

typedef struct {
  char text[40];
} sf_tick_text;

/* About `wanted` ticks within [low, high]; one tick if that range is empty. */
sf_ticks sf_round_ticks(double low, double high, int wanted);
double sf_tick_value(sf_ticks ticks, int index);
sf_tick_text sf_tick_label(sf_ticks ticks, int index);

#endif
