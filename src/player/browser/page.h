/* What the player in a browser can ask of the outside: this, and nothing else. They are in
 * web/src/player/imports.ts. */
#ifndef STEER_PAGE_H
#define STEER_PAGE_H

#include "guard.h"

double page_now(void); /* in seconds */
void page_alive(void); /* before each call into the scene, as the page ends a player that falls silent */
void page_clear(uint32_t color);
void page_triangles(const Vertex *vertices, int count);
void page_picture(const Color *pixels, int width, int height, const Box *place);
void page_text(double x, double y, const char *line, size_t size, uint32_t color, bool is_accent);
void page_print(const char *bytes, size_t size);
void page_give_up(const char *why, size_t size); /* which does not return */

/* A message is a list of strings and numbers. */
void page_add_string(const char *bytes, size_t size);
void page_add_number(double number);
void page_post(void);

/* While it is set, what is printed is dropped. */
extern bool is_muted;

/* Adds the drawing functions and the `pen` to the host on top of the stack. */
void open_screen(lua_State *L);

#endif
