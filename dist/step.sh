# shellcheck shell=bash
# step WHAT COMMAND...: quiet unless it fails. Its log is in $work.
step() {
  echo "$1 ..." >&2
  (set -e && "${@:2}") >"$work/log" 2>&1 &
  wait $! || { tail -n 60 "$work/log" >&2; exit 1; }
}
