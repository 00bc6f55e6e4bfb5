-- What loading a game does to a live scene, and that a failed load does nothing.
local steer, checks, scene = require "steer", require "support.checks", require "support.scene"
local format = require "support.saved_format"
local contains = checks.contains

local GAME = [[
local PACE = 1
local scene = {}
function scene.setup(world, state) state.hero, state.ticks, state.reloads, state.note = world:mover(), 0, 0, "\n\r\n" end
function scene.reload(world, state) state.reloads = state.reloads + 1 end
function scene.update(world, state, dt, input)
  state.ticks = state.ticks + PACE
  state.hero:steer(state.hero:wander())
  world:update(dt)
  if input.act then input.act() end
end
return scene
]]

local function play(live, ticks)
  for _ = 1, ticks do
    assert(live:update(1 / 60))
  end
  return live.world:hash()
end

describe("live:load", function()
  it("keeps the World, a host's own too, and gives a new state", function()
    local world = steer.world { seed = 5 }
    local live = scene.open({ ["game/scene.lua"] = GAME }, { world = world })
    local hero, old, start = live.state.hero, live.state, world:hash()
    play(live, 10)
    local bytes, future = live:save(), play(live, 10)
    assert.same({ true }, { live:load(bytes) })
    assert.is_true(live.world == world and live.state ~= old and live.state.hero == hero)
    assert.same({ 10, 20 }, { live.state.ticks, old.ticks })
    assert.equal(future, play(live, 10))
    assert(live:restart())
    assert.equal(start, world:hash())
  end)

  it("resumes a scene that an error halted", function()
    local live = scene.of(GAME)
    local bytes = live:save()
    assert.is_false((live:update(1 / 60, { act = error })))
    assert(live:load(bytes))
    assert.same({ false }, { live.halted, live.error })
    play(live, 1)
  end)

  it("calls scene.reload only if other code saved the game", function()
    local function open(folder, text, module)
      local texts = { [folder .. "/a.lua"] = text, [folder .. "/lib.lua"] = module or "return 1" }
      return steer.live(folder .. "/a.lua", { read = function(path) return texts[path] end })
    end
    local text = "require 'lib'\n" .. GAME
    local bytes, tuned = open("here", text):save(), open("here", text)
    local function reloads(live)
      assert(live:load(bytes))
      return live.state.reloads
    end
    assert(tuned:tune("PACE", 2))
    assert.equal(0, reloads(open("here", text)))
    assert.equal(0, reloads(open("some/where/else", (text:gsub("\n", "\r\n")))))
    assert.equal(1, reloads(open("here", text .. "-- edited")))
    assert.equal(1, reloads(open("here", text, "return 2")))
    assert.equal(1, reloads(tuned))
  end)

  it("takes a module that is required late for the same code", function()
    local texts = { ["game/scene.lua"] = GAME:gsub("%+ PACE", "+ require 'late'"), ["game/late.lua"] = "return 1" }
    local live, fresh = scene.open(texts), scene.open(texts)
    local early = live:save()
    play(live, 1)
    assert(fresh:load(live:save()) and live:load(early))
    assert.same({ 0, 0 }, { fresh.state.reloads, live.state.reloads })
  end)

  it("has loaded, and halts, if scene.reload fails", function()
    local saved, live = scene.of(GAME), scene.of((GAME:gsub("state.reloads %+ 1", "error 'no'")))
    local hash = play(saved, 3)
    assert.is_true(live:load(saved:save()))
    assert.same(
      { hash, 3, true, "game/scene.lua:4: no" },
      { live.world:hash(), live.state.ticks, live.halted, live.error }
    )
  end)

  it("comes to an end if scene.reload loads too", function()
    local live, bytes = scene.of(GAME .. "-- edited"), scene.of(GAME):save()
    local calls = 0
    function live.scene.reload()
      calls = calls + 1
      assert(live:load(bytes))
    end
    assert(live:load(bytes) and live:load(bytes))
    assert.same({ 2, false }, { calls, live.halted })
  end)

  it("is refused inside the scene's update, where saving works", function()
    local live = scene.of(GAME)
    local bytes, result
    assert(live:update(1 / 60, {
      act = function()
        bytes = live:save()
        result = { coroutine.wrap(live.load)(live, bytes) }
      end,
    }))
    assert.same({ false, "the scene's update is running; load between two ticks" }, result)
    local future = play(live, 5)
    assert.is_true(coroutine.wrap(function() return live:load(bytes) end)())
    assert.equal(future, play(live, 5))
  end)

  it("needs a scene that has loaded, as saving does", function()
    local live = scene.of "return ="
    checks.fails("save: the scene has not loaded: game/scene.lua:1:", function() live:save() end)
    local ok, why = live:load(scene.of(GAME):save())
    assert.same({ false, 0 }, { ok, live.world:stats().movers })
    contains(why, "the scene has not loaded: game/scene.lua:1:")
  end)

  it("says when the colon is missing", function()
    local live = scene.of(GAME)
    checks.fails("call it as live:save()", function() live.save() end)
    checks.fails("call it as live:load(bytes)", function() live.load(live:save()) end)
  end)
end)

describe("a failed load", function()
  local live, bytes, state, hash, later

  before_each(function()
    live = scene.of(GAME)
    bytes = live:save()
    live.state.hero:remove()
    live.state.hero = live.world:mover()
    live.world:watch(live.state.hero)
    live:update(1 / 60, { act = error })
    state, hash, later = live.state, live.world:hash(), live.state.hero
  end)

  local function assert_unchanged()
    assert(live.state == state and state.ticks == 1 and live.world:hash() == hash and live.halted and live.error)
    assert(later.alive and live.world:find(later.id) == later and live.world:report().mover == later)
  end

  local function refuses(damaged, reason)
    local ok, why = live:load(damaged)
    assert(ok == false, "it loaded")
    contains(why, reason)
    assert_unchanged()
  end

  -- `contents` follows the metatable of a state of this shape.
  local function forged(length, pairs, contents)
    return format.join(format.split(bytes), "\2" .. length .. pairs .. "\0\0" .. "\0" .. contents .. "\0")
  end

  it("is what comes of a cut at any byte, or any flipped bit", function()
    for at = 1, #bytes do
      refuses(bytes:sub(1, at - 1), at == 1 and "empty" or "cut short")
      for bit = 0, 7 do
        local byte, value = bytes:byte(at), math.floor(2 ^ bit)
        local flipped = string.char(byte + (byte % (2 * value) < value and value or -value))
        refuses(bytes:sub(1, at - 1) .. flipped .. bytes:sub(at + 1), at > 20 and "checksum" or "saved game")
      end
    end
  end)

  it("says what it was given", function()
    local snapshot, tables = format.split(bytes)
    refuses(nil, "'bytes' must be a string from live:save(), got nil")
    refuses(12, "got number")
    refuses(snapshot, "a world's snapshot, not a saved game")
    refuses("os.exit(1) -- a script that must not be run", "not a saved game")
    refuses(bytes .. "\n", "damaged")
    refuses(bytes:gsub("\n", "\r\n"), "binary mode")
    refuses(bytes:gsub("\r\n", "\n"), "binary mode")
    refuses(format.join(snapshot, tables, 2), "version 2, from a newer Steer")
    refuses(format.join(snapshot, tables, 0), "header is not valid")
    refuses(format.sealed(bytes:sub(1, 20) .. ("\255"):rep(8) .. bytes:sub(29, -5)), "header is not valid")
    refuses(format.join(snapshot:sub(1, 8) .. "\255" .. snapshot:sub(10), tables), "snapshot has version 255")
    refuses(format.join(snapshot, tables .. "\0"), "state is not valid")
  end)

  it("is what comes of values that no state holds", function()
    local nan, id = "\0\0\0\0\0\0\248\127", format.fixed(8, later.id)
    for _, value in ipairs {
      "\13",
      "\6\0",
      "\6\3",
      "\7\1",
      "\8" .. nan .. nan,
      "\10\7" .. id,
      "\10\0" .. ("\0"):rep(8),
      "\12\2",
      "\3" .. ("\255"):rep(10) .. "\1",
    } do
      refuses(forged("\1", "\0", value), "state is not valid")
    end
    for _, pair in ipairs { "\0\2", "\4" .. nan .. "\2", "\1\0", "\2\2" } do
      refuses(forged("\0", "\2", "\2\2" .. pair), "state is not valid")
    end
    assert.is_true(live:load(forged("\0", "\2", "\2\2" .. "\1\2")))
  end)

  it("is what comes of integer keys that this Lua would merge", function()
    local tail = ("\128"):rep(7) .. "\64\2"
    local both = forged("\0", "\2", "\3\128" .. tail .. "\3\130" .. tail)
    if not math.type then return refuses(both, "integer keys past 2^53") end
    assert(live:load(both))
    assert.is_true(live.state[math.floor(2 ^ 61)] and live.state[math.floor(2 ^ 61) + 1])
  end)

  it("takes no memory for counts that the bytes cannot fill", function()
    checks.stop_compiler(finally)
    local many, snapshot = format.count(math.floor(2 ^ 29)), format.split(bytes)
    local hostile = {
      forged(many, "\0", ""),
      forged("\0", many, ""),
      forged("\1", "\0", "\5" .. many),
      format.join(snapshot, many .. "\0\0\0\0"),
      format.join(snapshot, format.count(1000) .. (format.count(1000) .. "\0"):rep(1000) .. ("\0"):rep(1000)),
    }
    local before = host.bytes_held()
    collectgarbage "stop"
    for _, game in ipairs(hostile) do
      refuses(game, "state is not valid")
    end
    local taken = host.bytes_held() - before
    collectgarbage "restart"
    checks.below(200000, taken)
  end)

  it("is what comes of a lack of memory at any point", function()
    checks.stop_compiler(finally)
    local function load() return live:load(bytes) end
    for allowed = 0, math.huge do
      local ran, loaded = host.with_allocations(allowed, load)
      if ran and loaded then
        checks.above(10, allowed)
        break
      end
      assert_unchanged()
    end
    assert.same({ 0, true, false, false }, { live.state.ticks, live.state.hero.alive, later.alive, live.halted })
  end)

  it("leaves the world's hold on its handles", function()
    local weak, id = setmetatable({ [later] = true }, { __mode = "k" }), later.id
    local snapshot, tables = format.split(bytes)
    state.hero, later = nil, nil
    assert.is_false((live:load(format.join(snapshot, tables .. "\0"))))
    collectgarbage()
    assert.is_true(weak[live.world:find(id)])
  end)

  it("is all that random damage behind a right checksum can do", function()
    local loaded, refused = require "support.fuzz_saved_games"(1, 2000)
    checks.above(100, loaded)
    checks.above(1000, refused)
  end)
end)

describe("saving and loading", function()
  it("save whole or raise an error, as memory runs out", function()
    checks.stop_compiler(finally)
    local live = scene.of(GAME)
    local bytes = live:save()
    local function save() return live:save() end
    for allowed = 0, math.huge do
      local ran, result = host.with_allocations(allowed, save)
      if ran then
        checks.above(10, allowed)
        return assert.equal(bytes, result)
      end
      contains(result, "memory")
    end
  end)

  it("survive finalizers that change the world and the state meanwhile", function()
    local live, is_on, runs = scene.of(GAME), true, 0
    finally(function() is_on = false end)
    local function meddle()
      if not is_on then return end
      runs = runs + 1
      local state = live.state
      if state[runs % 50] and state[runs % 50].alive then state[runs % 50]:remove() end
      state[runs % 50], state["key " .. runs % 300] = live.world:mover(), runs % 7 > 0 and { runs } or nil
    end
    collectgarbage()
    for _ = 1, 20000 do
      if runs > 5000 then break end
      for _ = 1, 20 do
        if newproxy then
          getmetatable(newproxy(true)).__gc = meddle
        else
          setmetatable({}, { __gc = meddle })
        end
      end
      assert(live:load(live:save()))
      local hero = live.state.hero
      assert.equal(hero, live.world:find(hero.id))
    end
    checks.above(5000, runs)
  end)
end)
