-- Where systems keep a monospaced font, the best first.
return {
  "/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf",
  "/usr/share/fonts/dejavu-sans-mono-fonts/DejaVuSansMono.ttf",
  "/usr/share/fonts/TTF/DejaVuSansMono.ttf",
  "/usr/share/fonts/truetype/liberation/LiberationMono-Regular.ttf",
  "/usr/share/fonts/truetype/noto/NotoSansMono-Regular.ttf",
  "/System/Library/Fonts/Menlo.ttc",
  (os.getenv "WINDIR" or "C:/Windows") .. "/Fonts/consola.ttf",
}
