-- The commands of the other programs that Steer is measured beside. One that is not installed is false.
local files, measure, luajit = require "support.files", require "bench.measure", require "bench.luajit"
local peers = {}

local function found(name, is_there, hint)
  if not is_there then io.stderr:write(name, " is not installed, and is skipped: ", hint, "\n") end
  return is_there
end

local function built(name, program)
  local path = files.quoted(host.build .. "/tests/bench/" .. program)
  return found(name, files.shell("test -x " .. path) == 0, "install librecast-dev and g++") and path
end

local yuka = files.quoted(host.build .. "/yuka")
local get_yuka = ("node -v && (test -d %s/node_modules/yuka || npm install --silent --no-save --prefix %s yuka@0.7.8)"):format(
  yuka,
  yuka
)
peers.luajit = found("LuaJIT", luajit.command, "install luajit")
peers.steer_on_luajit = peers.luajit and found("Steer for LuaJIT", luajit.steer, "install LuaJIT's headers")
peers.yuka = found("Yuka", files.shell(get_yuka) == 0, "it needs node and npm")
  and "NODE_PATH=" .. yuka .. "/node_modules node tests/bench/baselines/yuka.js"
peers.detour_routes = built("Recast", "detour_routes")
local detour = built("DetourCrowd", "detour")

-- DetourCrowd, from the movers and targets of a world. The mode "town" needs the rows of its `map`.
-- The command holds until the next call for the same mode.
function peers.detour(world, mode, ticks, map)
  if not detour then return false end
  local rows = {}
  for m in world:movers() do
    rows[#rows + 1] = ("%.9g %.9g %.9g %.9g\n"):format(m.x, m.y, m.target:unpack())
  end
  local walkers = files.write(measure.scratch(mode .. ".walkers"), table.concat(rows))
  local tiles = files.write(measure.scratch(mode .. ".map"), table.concat(map or {}, "\n"))
  return ("%s %s %d %s <%s"):format(detour, mode, ticks, files.quoted(tiles), files.quoted(walkers))
end

return peers
