/* A picture of square panels, two abreast so that it fits a phone. */
#ifndef SF_OUTPUT_PLOT_PANELS_H
#define SF_OUTPUT_PLOT_PANELS_H

#include "output/plot/svg.h"

/* In pixels. The key is that of the contours' levels. */
enum { SF_PANELS_WIDTH = 360, SF_PANELS_TOP = 52, SF_PANEL_PITCH = 176, SF_PANELS_KEY = 62 };

/* Text that is shortened, if need be, to `room` pixels. */
static inline void sf_panel_text(sf_svg *svg, double x, double y, sf_anchor anchor, double room,
                                 const char *text) {
  sf_svg_text(svg, x, y, anchor, SF_FONT_SIZE, sf_shortened(text, room).text);
}

/* `height` is that of all below the two titles. */
static inline sf_svg sf_panels_begin(sf_arena *arena, int height, const char *title, const char *subtitle) {
  sf_svg svg = sf_svg_begin(arena, SF_PANELS_WIDTH, SF_PANELS_TOP + height);
  sf_svg_text(&svg, SF_PANELS_WIDTH / 2.0, 22, SF_ANCHOR_MIDDLE, SF_TITLE_SIZE, title);
  sf_panel_text(&svg, SF_PANELS_WIDTH / 2.0, 42, SF_ANCHOR_MIDDLE, SF_PANELS_WIDTH, subtitle);
  return svg;
}

static inline int sf_panels_height(int count) {
  return (count + 1) / 2 * SF_PANEL_PITCH;
}

/* The corner of a panel's square, which includes its labels. An odd last one is centred. */
static inline int sf_panel_left(int index, int count) {
  return 4 + (index % 2 ? SF_PANEL_PITCH : index == count - 1 ? SF_PANEL_PITCH / 2 : 0);
}

static inline int sf_panel_top(int index) {
  return SF_PANELS_TOP + index / 2 * SF_PANEL_PITCH;
}

#endif
