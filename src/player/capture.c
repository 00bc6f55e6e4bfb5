/* The screen as a PNG, or as frames of a GIF. The bytes go to Lua, which writes the files. */
#include "player.h"

#include <gif_lib.h>
#include <png.h>

enum { PALETTE = 255 /* so that `known` fits a byte */, SHADES = 1 << 15, CLOSE_ENOUGH = 500 };

typedef struct Picture {
  Uint8 *rgb;
  int width, height;
} Picture;

static struct {
  Uint8 *bytes;
  size_t size;
  bool failed;
} output;

static struct {
  GifFileType *encoder;
  int width, height, colors;
  Uint8 palette[(PALETTE + 1) * 3];
  Uint8 known[SHADES]; /* each shade's place in the palette + 1 */
} gif;

static bool append(const uint8_t *bytes, size_t size) {
  Uint8 *grown = SDL_realloc(output.bytes, output.size + size + 1);
  output.failed |= !grown;
  if (!grown) return false;
  memcpy(grown + output.size, bytes, size);
  output.bytes = grown;
  output.size += size;
  return true;
}

static int push_output(lua_State *L) {
  if (output.failed) return luaL_error(L, "not enough memory for the picture");
  lua_pushlstring(L, output.size ? (const char *)output.bytes : "", output.size);
  output.size = 0;
  return 1;
}

/* Each of its pixels is the mean of a square of the screen's. */
static Picture push_picture(lua_State *L, int shrink) {
  Picture picture = {NULL, screen.width / shrink, screen.height / shrink};
  size_t pitch = (size_t)screen.width * 3, step = (size_t)shrink;
  Uint8 *pixels = new_userdata(L, pitch * (size_t)screen.height, 0), *out = pixels;
  if (SDL_RenderReadPixels(screen.renderer, &(SDL_Rect){0, 0, screen.width, screen.height},
                           SDL_PIXELFORMAT_RGB24, pixels, (int)pitch) != 0)
    luaL_error(L, "cannot read the screen: %s", SDL_GetError());
  for (size_t y = 0; y < (size_t)picture.height; y++)
    for (size_t x = 0; x < (size_t)picture.width; x++)
      for (size_t channel = 0; channel < 3; channel++) {
        size_t sum = 0;
        for (size_t down = 0; down < step; down++)
          for (size_t across = 0; across < step; across++)
            sum += pixels[(y * step + down) * pitch + (x * step + across) * 3 + channel];
        *out++ = (Uint8)(sum / (step * step));
      }
  picture.rgb = pixels;
  return picture;
}

static int png(lua_State *L) {
  Picture picture = push_picture(L, (int)screen.density);
  png_image image = {.version = PNG_IMAGE_VERSION,
                     .width = (png_uint_32)picture.width,
                     .height = (png_uint_32)picture.height,
                     .format = PNG_FORMAT_RGB};
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  uint8_t *bytes = new_userdata(L, size, 0);
  output.failed |=
      !png_image_write_to_memory(&image, bytes, &size, 0, picture.rgb, 0, NULL) || !append(bytes, size);
  return push_output(L);
}

/* The palette grows as new colors come, and never reorders, so the frames agree. */
static Uint8 palette_index(const Uint8 *rgb) {
  Uint8 *known = &gif.known[(rgb[0] >> 3) << 10 | (rgb[1] >> 3) << 5 | rgb[2] >> 3];
  if (*known) return *known - 1;
  int best = 0, least = SDL_MAX_SINT32;
  for (int i = 0; i < gif.colors; i++) {
    int distance = 0;
    for (int c = 0; c < 3; c++)
      distance += (rgb[c] - gif.palette[i * 3 + c]) * (rgb[c] - gif.palette[i * 3 + c]);
    if (distance < least) least = distance, best = i;
  }
  if (least > CLOSE_ENOUGH && gif.colors < PALETTE)
    memcpy(gif.palette + 3 * (size_t)(best = gif.colors++), rgb, 3);
  *known = (Uint8)(best + 1);
  return (Uint8)best;
}

static int append_gif(GifFileType *encoder, const GifByteType *bytes, int size) {
  (void)encoder;
  return append(bytes, (size_t)size) ? size : 0;
}

static bool begin_gif(void) {
  static const GifByteType loop_for_ever[] = {1, 0, 0};
  if (!(gif.encoder = EGifOpen(NULL, append_gif, NULL))) return false;
  EGifSetGifVersion(gif.encoder, true);
  return EGifPutScreenDesc(gif.encoder, gif.width, gif.height, 8, 0, NULL) &&
         EGifPutExtensionLeader(gif.encoder, APPLICATION_EXT_FUNC_CODE) &&
         EGifPutExtensionBlock(gif.encoder, 11, "NETSCAPE2.0") &&
         EGifPutExtensionBlock(gif.encoder, sizeof loop_for_ever, loop_for_ever) &&
         EGifPutExtensionTrailer(gif.encoder);
}

static bool put_frame(Uint8 *indexes, int delay) {
  GifByteType control[4];
  ColorMapObject colors = {PALETTE + 1, 8, false, (GifColorType *)gif.palette};
  EGifGCBToExtension(&(GraphicsControlBlock){DISPOSE_DO_NOT, false, delay, NO_TRANSPARENT_COLOR}, control);
  return gif.encoder && EGifPutExtension(gif.encoder, GRAPHICS_EXT_FUNC_CODE, sizeof control, control) &&
         EGifPutImageDesc(gif.encoder, 0, 0, gif.width, gif.height, false, &colors) &&
         EGifPutLine(gif.encoder, indexes, gif.width * gif.height);
}

/* Takes the delay in hundredths of a second, and returns the next bytes of the file. */
static int gif_frame(lua_State *L) {
  int delay = (int)luaL_checkinteger(L, 1);
  Picture picture = push_picture(L, (int)screen.density);
  if (!gif.encoder) {
    gif.width = picture.width, gif.height = picture.height;
    output.failed |= !begin_gif();
  }
  /* A window that is resized meanwhile is scaled to the first frame's size. */
  Uint8 *indexes = new_userdata(L, (size_t)gif.width * (size_t)gif.height, 0), *index = indexes;
  for (int y = 0; y < gif.height; y++)
    for (int x = 0; x < gif.width; x++)
      *index++ = palette_index(picture.rgb + 3 * (size_t)(y * picture.height / gif.height * picture.width +
                                                          x * picture.width / gif.width));
  output.failed |= !put_frame(indexes, delay);
  return push_output(L);
}

static int gif_end(lua_State *L) {
  output.failed |= gif.encoder && !EGifCloseFile(gif.encoder, NULL);
  gif.encoder = NULL;
  return push_output(L);
}

const luaL_Reg capture_functions[] = {
    {"png", png}, {"gif_frame", gif_frame}, {"gif_end", gif_end}, {NULL, NULL}};
