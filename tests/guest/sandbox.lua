-- States that lack standard libraries, with and without a _G that raises on unknown names.
local G, assert, pairs, ipairs, pcall, require, setmetatable = _G, assert, pairs, ipairs, pcall, require, setmetatable
local loaded, find, print = package.loaded, string.find, print
local map = dofile "tests/fixtures/tiled/room.lua"
local STRICT = { __index = function(_, name) assert(false, "unknown global " .. name) end }
local FILES = {
  ["good.lua"] = "require 'part' return { update = function(world, state, dt) world:update(dt) end }",
  ["part.lua"] = "return {}",
  ["bad.lua"] = "return {\nupdate = function() local _ = {} + 1 end }",
}
local options = { read = function(path) return FILES[path] end }

---@return table
local function fresh_module()
  loaded.steer = nil
  return (require "steer")
end

---@param steer table
local function use_live(steer)
  assert(steer.live("good.lua", options):update(0.1))
  local _, why = steer.live("bad.lua", options):update(0.1)
  assert(find(why, "^bad.lua:2: "), why)
end

---@param steer table
local function use_tiled(steer) assert(steer.world():tiled(map)) end

---@param steer table
local function use_behavior(steer)
  local birds = steer.world():group { count = 2 }
  birds:steer(steer.behavior("own", function(me) return me.position + { 1, 0 } end)(birds))
end

---@param library string|false that the call should ask for; false if it should work
---@param call function
local function expect(library, call, ...)
  local ok, why = pcall(call, ...)
  assert(ok == not library, why)
  assert(ok or find(why, "needs Lua's '" .. library .. "' library", 1, true), why)
end

local everything = {}
for name, value in pairs(G) do
  everything[name] = value
end

for _, meta in ipairs { {}, STRICT } do
  setmetatable(G, meta)
  use_live(fresh_module())
  use_tiled(fresh_module())

  for _, name in ipairs { "coroutine", "debug", "math", "string", "table", "io", "os", "package" } do
    G[name] = nil
    local steer = fresh_module()
    local for_tiled = (name == "math" or name == "string" or name == "table") and name
    expect(for_tiled, use_tiled, steer)
    expect(for_tiled, use_behavior, steer)
    expect(for_tiled or (name == "coroutine" or name == "debug") and name, use_live, steer)
    if name == "io" then expect("io", steer.live, "good.lua") end
    G[name] = everything[name]
    use_live(steer)
  end

  G.require = nil
  local lost =
    fresh_module().live("main.lua", { read = function(path) return path == "main.lua" and "require 'x'" end })
  assert(find(lost.error, "this state has no 'require'"), lost.error)

  for name in pairs(everything) do
    G[name] = nil
  end
  local steer = fresh_module()
  local world = steer.world()
  local birds = world:group { count = 3 }
  birds:steer(birds:seek { 100, 0 })
  world:update(0.1)
  assert(birds:center().x > 0)
  expect("base", use_live, steer)
  expect("base", use_tiled, steer)
  expect("base", use_behavior, steer)
  for name, value in pairs(everything) do
    G[name] = value
  end
end
print "passed"
