local steer, checks, files = require "steer", require "support.checks", require "support.files"
local motion = require "support.motion"
local fails, contains = checks.fails, checks.contains

local ENDING = "\nreturn { update = function(_, state) state.seen = A end }\n"

-- A scene in memory; `disk.bytes` is its file.
local function open(bytes)
  local disk = { bytes = bytes }
  local live = steer.live("s.lua", {
    read = function() return disk.bytes end,
    write = function(_, new)
      disk.bytes = new
      return true
    end,
  })
  assert.is_nil(live.error)
  return live, disk
end

local function listed(source, field)
  local found = {}
  for _, constant in ipairs(open(source):constants()) do
    found[constant.name] = constant[field or "value"]
  end
  return found
end

local function seen(live)
  assert(live:update(1 / 60))
  return live.state.seen
end

local function reload(live, disk, bytes)
  disk.bytes = bytes
  return live:poll() or live:poll()
end

describe("a scene's constants", function()
  it("are its top-level locals that hold a plain number", function()
    local source = [==[
local A, B = 2, -.5 local C, NAME, D = 1e-3, "x, 7", 0x1F;
local SUM, E, LIST, F, CALL, G, NONE = 1 + 2, 3, { 1, 2 }, - 4, math.max(1, 2), 5.
local
  H = -- 9
  6
local POWER, speed = -2 ^ 2, 7
-- local COMMENTED = 1
--[=[ local LONG = 1 ]] ]=] local TEXT = [[ local QUOTED = 1 ]] .. 'it\'s; local ESCAPED = 1\\'
do local INNER = 1 end
if A then local BRANCH = 1 elseif B then local OTHER = 2 else repeat local LOOP = 1 until true end
local function f() local DEEP = 1 end
local g, I = function() return 1, 2 end, 8]==]
    assert.same({
      A = 2,
      B = -0.5,
      C = 1e-3,
      D = 31,
      E = 3,
      F = -4,
      G = 5,
      H = 6,
      speed = 7,
      I = 8,
      ["LIST[1]"] = 1,
      ["LIST[2]"] = 2,
    }, listed(source .. ENDING))
    assert.equal(5, listed((source .. ENDING):gsub("\n", "\r\n"), "line").H)
  end)

  it("leave out what is assigned again", function()
    local source = [[local A, score, x, y, KEY, SHADOWED = 1, 0, 0, 0, 2, 3
      local function f(t) score = score + 1; x, t.z, y = 1, 2, 3; t.A, t.u = { KEY = 1, A, x = 2 }; local SHADOWED = 4; SHADOWED = 5 end]]
    assert.same({ A = 1, KEY = 2, SHADOWED = 3 }, listed(source .. ENDING))
  end)

  if _VERSION >= "Lua 5.4" then
    it("may be <const>", function()
      local live = open("local A <const>, B <const> = 1, 2" .. ENDING)
      assert.is_true(live:tune("A", 5))
      assert.same({ 5, 2 }, { seen(live), live:constants()[2].value })
    end)
  end

  it("say when only the start reads them", function()
    for _, source in ipairs {
      [[local scene = { world = { size = { WIDTH, 9 } } }
        function scene.setup(world) world:group { count = COUNT, radius = BOTH }; build(); return DEF end
        function scene.update() return LIVE + BOTH + shared() end
        return scene]],
      [[return { world = { size = { WIDTH, 9 } },
        setup = function(world) world:group { count = COUNT, radius = BOTH }; build(); return DEF end,
        update = function() return LIVE + BOTH + shared() end }]],
    } do
      local head = [[local WIDTH, COUNT, BOTH, LIVE, IN_TABLE, IN_HELPER, IN_SHARED, UNUSED = 9, 2, 3, 4, 5, 6, 7, 8
        local DEF = { radius = IN_TABLE * 2 }
        local function shared() return IN_SHARED end
        local function build(again) return again and build() or IN_HELPER + shared() end
      ]]
      assert.same({
        WIDTH = true,
        COUNT = true,
        IN_TABLE = true,
        IN_HELPER = true,
        BOTH = false,
        LIVE = false,
        IN_SHARED = false,
        UNUSED = false,
      }, listed(head .. source, "restart"))
      local at_start = listed(head .. source, "at_start")
      assert.same({ true, true, true, false }, { at_start.COUNT, at_start.BOTH, at_start.IN_SHARED, at_start.LIVE })
    end
  end)

  it("need no restart for a `setup` or a `world` that is another's, or is used later", function()
    for _, source in ipairs {
      "local cfg = { world = { g = A } } return { update = function() return cfg end }",
      "local Wave = {} function Wave.setup() return A end return { update = function() Wave.setup() end }",
      "local s = { update = print } function s.setup() return A end s.reload = s.setup return s",
      "local s = { world = { size = { A, A } } } function s.update() return s.world.size end return s",
    } do
      assert.same({ A = false }, listed("local A = 9 " .. source, "restart"), source)
    end
  end)

  it("say which seem to count something", function()
    local source =
      "local A, BIRDS, WAVES, TOWER_COUNT, ENCOUNTER = 2, 9, 3, 4, 1 local t = { count = BIRDS } for _ = 1, 2 * WAVES + 1 do end"
    assert.same(
      { A = false, BIRDS = true, WAVES = true, TOWER_COUNT = true, ENCOUNTER = false },
      listed(source .. ENDING, "whole")
    )
  end)
end)

describe("live:tune", function()
  it("reaches what is derived, keeps the world, and leaves the file alone", function()
    local source = "local B = 2\nlocal A = B * 10" .. ENDING
    local live, disk = open(source)
    local world = live.world
    assert.is_true(live:tune("B", 0.25))
    assert.same({ 2.5, source, false }, { seen(live), disk.bytes, live:poll() or live:poll() })
    assert.equal(world, live.world)
    assert.same(
      { name = "B", value = 0.25, saved = 2, line = 1, whole = false, restart = false, at_start = false },
      live:constants()[1]
    )
    live:restart()
    assert.equal(2.5, seen(live))
    live:tune "B"
    assert.equal(20, seen(live))
  end)

  it("outlasts other edits, and yields to one of its own number", function()
    local live, disk = open("local A, B = 1, 2" .. ENDING)
    live:tune("A", 5)
    assert.is_true(reload(live, disk, "-- new\nlocal B, A = 3, 1" .. ENDING))
    assert.equal(5, seen(live))
    reload(live, disk, "local A = 7" .. ENDING)
    assert.equal(7, seen(live))
    reload(live, disk, "local A = 1" .. ENDING)
    assert.equal(1, seen(live))
  end)

  it("works on the running code while the file is broken, however it is", function()
    local source = "local A, B = 1, { f = function(x) return -x end, 'a' } --[[ c ]] for i = 1, 2 do end" .. ENDING
    local live, disk = open(source)
    local random = motion.generator(4)
    for round = 1, 300 do
      local cut = math.floor(random(14, #source))
      reload(live, disk, source:sub(1, cut) .. source:sub(cut + math.floor(random(2, 30))) .. "\n) (")
      local message = live.error
      assert.matches("^s.lua:%d+: .* near ", message)
      assert.is_true(live:tune("A", round))
      assert.same({ round, message }, { seen(live), live.error })
    end
  end)

  it("takes up a save that only a tuned value had broken", function()
    local live, disk = open("local B = 4 local A = 1" .. ENDING)
    live:tune("B", 0)
    assert.is_false(reload(live, disk, "local B = 4 local A = assert(B > 0 and 8 / B)" .. ENDING))
    live:tune "B"
    assert.same({ 2 }, { seen(live), live.error })
  end)

  it("refuses a value that the script does not load with, and wrong calls", function()
    local live = open("local A = 1\nassert(A < 3, 'too much')" .. ENDING)
    live:tune("A", 2)
    assert.same({ false, "s.lua:2: too much" }, { live:tune("A", 4) })
    assert.same({ 2, 2 }, { seen(live), live:constants()[1].value, live.error })
    assert.same({ false, "s.lua has no constant 'Z'" }, { live:tune("Z", 1) })
    fails("'value' must be a finite number", function() live:tune("A", 1 / 0) end)
    fails("'name' must be a string", function() live:tune(1, 1) end)
  end)
end)

describe("live:write", function()
  local function wide(text, pattern)
    return (text:gsub(".", function(c) return (pattern:gsub("x", { x = c })) end))
  end
  local SCRIPT = "#!steer 1\n-- A = 1, caf\233\nlocal A, B ,C = %s, %s,%s -- 1\nlocal D = 1.50" .. ENDING
  for name, encode in pairs {
    ["Latin-1"] = function(text) return text end,
    ["UTF-8 with a mark and CRLF"] = function(text) return "\239\187\191" .. text:gsub("\233", "é"):gsub("\n", "\r\n") end,
    ["CR"] = function(text) return (text:gsub("\n", "\r")) end,
    ["UTF-16 LE"] = function(text) return "\255\254" .. wide(text, "x\0"):gsub("\233%z", "\n\4") end,
    ["UTF-16 BE with no mark"] = function(text) return wide(text, "\0x") end,
  } do
    it("changes only those numbers, in " .. name, function()
      local live, disk = open(encode(SCRIPT:format("1", "- 2.0", "0x0f")))
      live:tune("A", -0.1)
      live:tune("B", 30)
      live:tune("C", 171)
      assert.is_true(live:write())
      assert.equal(encode(SCRIPT:format("-0.1", " 30.0", "0xab")), disk.bytes)
      assert.same({ -0.1, -0.1, false }, { seen(live), live:constants()[1].saved, live:poll() or live:poll() })
    end)
  end

  it("writes any value so that it reads back the same", function()
    for _, value in ipairs { 1 / 3, 1e-9, 1e21, -2 ^ 53, 0.1 + 0.2, 0 } do
      local live, disk = open("local A=7" .. ENDING)
      live:tune("A", value)
      live:write()
      assert.equal(value, seen(open(disk.bytes)))
    end
  end)

  it("never overwrites an edit, and keeps the values for later", function()
    local live, disk = open("local A = 1" .. ENDING)
    live:tune("A", 2)
    disk.bytes = "local A = 1 -- mine" .. ENDING
    contains(select(2, live:write()), "it has been changed")
    assert.equal("local A = 1 -- mine" .. ENDING, disk.bytes)
    reload(live, disk, disk.bytes)
    assert.is_true(live:write())
    assert.equal("local A = 2 -- mine" .. ENDING, disk.bytes)
  end)

  it("says when the host cannot write", function()
    local function read() return "local A = 1" .. ENDING end
    for cause, options in pairs {
      ["needs 'write'"] = { read = read },
      ["disk full"] = { read = read, write = function() return false, "disk full" end },
    } do
      local live = steer.live("s.lua", options)
      live:tune("A", 2)
      contains(select(2, live:write()), cause)
      assert.equal(2, seen(live))
    end
  end)

  it("replaces a real file", function()
    local path = files.write(os.tmpname(), "local A = 1\r\n" .. ENDING)
    finally(function() os.remove(path) end)
    local live = steer.live(path)
    live:tune("A", 2.5)
    assert.same({ true }, { live:write() })
    assert.equal("local A = 2.5\r\n" .. ENDING, files.read(path))
  end)

  it("keeps a link and a mode, and leaves nothing behind when it cannot write", function()
    local folder = files.folder()
    finally(function() files.remove_folder(folder) end)
    local function shell(command) return (select(2, files.shell("cd " .. folder .. "; " .. command))) end
    local name = ("n"):rep(252) -- too long for a draft beside it
    files.write(folder .. "/real", "local A = 1" .. ENDING)
    shell("chmod 750 real; ln -s real link; cp real " .. name)
    local live, cramped = steer.live(folder .. "/link"), steer.live(folder .. "/" .. name)
    live:tune("A", 2)
    assert.is_true(live:write())
    assert.matches("^l.*\n%-rwxr%-x%-%-%-", shell "ls -l link real")
    shell "chmod 440 real"
    for _, refused in ipairs { live, cramped } do
      refused:tune("A", 3)
      contains(select(2, refused:write()), "cannot write " .. folder)
    end
    assert.equal("local A = 1\nlocal A = 2\n", shell "grep -h local n* real")
    assert.equal("link\n" .. name .. "\nreal\n", shell "ls -A")
  end)
end)

describe("world:mute", function()
  local function scene()
    local world = steer.world()
    local def = { count = 30, area = { 0, 0, 60, 60 }, solid = true }
    return world, world:group(def), world:group(def)
  end

  for name, steer_by in pairs {
    Group = function(group, mix) group:steer(mix(group)) end,
    Mover = function(group, mix)
      for m in group:movers() do
        m:steer(mix(m))
      end
    end,
  } do
    it("is as if the watched mover's group had left them out, by " .. name .. " calls", function()
      local function whole(g) return g:separate(20) + g:queue(g:go_to { 300, 0 }) * 2 + g:seek { 0, 99 } end
      local hashes = {}
      for i, mix in ipairs { whole, function(g) return g:go_to { 300, 0 } * 2 + g:seek { 0, 99 } end } do
        local world, own, others = scene()
        world:watch(own[3])
        if mix == whole then world:mute("separate", "queue") end
        for _ = 1, 20 do
          steer_by(own, mix)
          steer_by(others, whole)
          world:update(1 / 60)
        end
        hashes[i] = world:hash()
      end
      assert.equal(hashes[2], hashes[1])
    end)
  end

  it("ends with the watch, and names what is wrong", function()
    local world, own = scene()
    fails("no mover is watched", function() world:mute "seek" end)
    world:watch(own[1])
    world:mute "seek"
    assert.equal(0, own[2]:seek({ 500, 0 }):length())
    own[1]:seek { 500, 0 }
    assert.same({}, world:report().notes)
    fails("no behavior 'seak'", function() world:mute "seak" end)
    fails("cannot be muted", function() world:mute "prioritize" end)
    world:watch()
    checks.above(0, own[2]:seek({ 500, 0 }):length())
  end)
end)

describe("the times in stats", function()
  local function phases(time)
    assert.near(time.tick, time.script + time.steering + time.routes + time.contacts, 1e-9)
    assert.is_true(time.slowest >= time.tick)
    return { time.script > 0, time.steering > 0, time.routes > 0, time.contacts > 0 }
  end

  it("count only the phases that the last tick had, and keep the slowest for a while", function()
    local world = steer.world()
    local group = world:group { count = 3000, area = { 0, 0, 900, 900 }, solid = true }
    group:steer(group:go_to { 0, 0 })
    world:update(1 / 60)
    local first = world:stats().time
    assert.same({ false, true, true, true }, phases(first))
    group:set { solid = false }
    local slowest = first.tick
    for _ = 1, 100 do
      group:steer(group:wander())
      world:update(1 / 60)
      slowest = math.max(slowest, world:stats().time.tick)
    end
    assert.same({ false, true, false, false }, phases(world:stats().time))
    assert.equal(slowest, world:stats().time.slowest)
  end)

  it("include the script under steer.live, whose update is one tick", function()
    local live = open [[return { update = function(world, state)
      state.group = state.group or world:group { count = 3000, area = { 0, 0, 900, 900 } }
      state.group:steer(state.group:go_to { 0, 0 })
      world:update(0.01)
      world:update(0.01)
    end }]]
    live:update(1 / 60)
    assert.same({ true, true, true, false }, phases(live:stats().time))
  end)
end)
