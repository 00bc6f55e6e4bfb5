# shellcheck shell=sh
# The system packages that each job needs. `need JOB...` installs the missing ones or exits;
# `want JOB...` tries, and goes on without them.

# job | test for it | apt | brew | dnf | pacman
packages='
build|has cc && has make|build-essential|make|gcc make|base-devel
build|has cmake|cmake|cmake|cmake|cmake
build|has pkg-config|pkg-config|pkg-config|pkgconf|pkgconf
lua|lib lua5.4 lua-5.4 lua54 "lua >= 5.4"|liblua5.4-dev|lua@5.4|lua-devel|lua54
lua|has lua5.4 lua|lua5.4|lua@5.4|lua|lua54
player|lib sdl2|libsdl2-dev|sdl2|SDL2-devel|sdl2-compat
player|lib SDL2_gfx|libsdl2-gfx-dev|sdl2_gfx|SDL2_gfx-devel|sdl2_gfx
player|header gif_lib.h|libgif-dev|giflib|giflib-devel|giflib
player|lib libpng|libpng-dev|libpng|libpng-devel|libpng
font|lib SDL2_ttf|libsdl2-ttf-dev|sdl2_ttf|SDL2_ttf-devel|sdl2_ttf
font|font DejaVuSansMono.ttf Menlo.ttc|fonts-dejavu-core|font-dejavu|dejavu-sans-mono-fonts|ttf-dejavu
test|lib cmocka|libcmocka-dev|cmocka|libcmocka-devel|cmocka
test|has busted|lua-busted|busted|luarocks|busted
test|has Xvfb|xvfb|xorg-server|xorg-x11-server-Xvfb|xorg-server-xvfb
test|has xvfb-run && has xauth|xauth|xauth|xorg-x11-xauth|xorg-xauth
test|has xdotool|xdotool|xdotool|xdotool|xdotool
test|has import|imagemagick|imagemagick|ImageMagick|imagemagick
test|has giftopnm|netpbm|netpbm|netpbm-progs|netpbm
love|has love|love|love|love|love
love|lib luajit|libluajit-5.1-dev|luajit|luajit-devel|luajit
bench|has luajit|luajit|luajit|luajit|luajit
bench|lib luajit|libluajit-5.1-dev|luajit|luajit-devel|luajit
bench|has c++ && header recastnavigation/DetourCrowd.h|librecast-dev g++|recastnavigation|recastnavigation-devel|recastnavigation
dist|has ninja && has dpkg-source && lib zlib|ninja-build dpkg-dev zlib1g-dev|||
linux|has c++ && lib xext && lib xcursor && lib xi && lib xfixes && lib xrandr && lib gl|g++ libxext-dev libxcursor-dev libxi-dev libxfixes-dev libxrandr-dev libgl-dev|||
windows|has clang && has x86_64-w64-mingw32-gcc && has zip && [ -f /usr/x86_64-w64-mingw32/lib/libz.a ]|clang gcc-mingw-w64-x86-64 zip libz-mingw-w64-dev|||
macos|has dpkg-source && llvm_tool lipo >/dev/null|dpkg-dev llvm|||
source|has lua5.4 lua luajit|lua5.4|lua@5.4|lua|lua54
web|has emcc|emscripten|emscripten|emscripten|emscripten
web|has npm|npm|node|npm|npm
web|has ninja|ninja-build|ninja|ninja-build|ninja
'

# Homebrew keeps a formula for one version, such as lua@5.4, off every search path.
for keg in "${HOMEBREW_PREFIX:-/opt/homebrew}/opt/lua@5.4" /usr/local/opt/lua@5.4; do
  if [ -d "$keg" ]; then
    export PATH="$keg/bin:$PATH" PKG_CONFIG_PATH="$keg/lib/pkgconfig${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH}"
    break
  fi
done

first_of() {
  for name; do command -v "$name" 2>/dev/null && return; done
}

has() { first_of "$@" >/dev/null; }

# Debian puts only some of them on the path without a version.
llvm_tool() { first_of "llvm-$1" /usr/lib/llvm-*/bin/"llvm-$1"; }

lib() {
  for name; do pkg-config --exists "$name" 2>/dev/null && return; done
}

header() {
  for name; do
    for prefix in /usr /usr/local /opt/homebrew; do [ -f "$prefix/include/$name" ] && return; done
  done
}

font() {
  for name; do [ -n "$(find /usr/share/fonts /System/Library/Fonts -name "$name" 2>/dev/null)" ] && return; done
}

# missing COLUMN JOB...
missing() {
  column=$1
  shift
  echo "$packages" | while IFS='|' read -r job check rest; do
    case " $* " in *" ${job:-none} "*) eval "$check" || echo "$rest" | cut -d'|' -f"$column" ;; esac
  done | xargs
}

apt_install() {
  as_root=
  [ "$(id -u)" = 0 ] || as_root=sudo
  { $as_root apt-get update -qq || true; } >&2
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >&2
}

install_missing() {
  names=$(missing 1 "$@")
  [ -n "$names" ] || return 0
  if ! has apt-get; then
    printf 'Some packages are missing. Install them with one of:\n  brew install %s\n  sudo dnf install %s\n  sudo pacman -S %s\n' \
      "$(missing 2 "$@")" "$(missing 3 "$@")" "$(missing 4 "$@")" >&2
    return 1
  fi
  echo "Installing missing packages: $names" >&2
  # shellcheck disable=SC2086
  apt_install $names && return
  echo "That failed. As root, run: apt-get install $names" >&2
  return 1
}

need() { install_missing "$@" || exit 1; }
want() { install_missing "$@" || true; }
