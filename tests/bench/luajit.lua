-- LuaJIT's `command`, and in `steer` what measure.steer needs to run on it. Each is false if it is not installed.
local files = require "support.files"
local module, command = host.build .. "/luajit/steer.so", files.shell "luajit -v" == 0 and "luajit"

return {
  command = command,
  steer = command and files.read(module) ~= nil and { lua = "LUA_PATH='tests/?.lua' luajit", module = module },
}
