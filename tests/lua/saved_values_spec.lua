-- What a saved game keeps of `state`, and what it refuses to save.
local steer, checks, scene = require "steer", require "support.checks", require "support.scene"
local format = require "support.saved_format"

local EMPTY = "return { update = function() end }"
local CLASSES = [[
local Enemy = {}
Enemy.__index = Enemy
function Enemy:strength() return self.level * %d end
return { update = function() end, classes = { %s } }
]]

local function open() return (scene.of(EMPTY)) end

-- Returns the state of a fresh scene that has loaded this one's game, and that scene.
local function copy_of(live, text)
  local fresh = scene.of(text or EMPTY)
  assert.same({ true }, { fresh:load(live:save()) })
  return fresh.state, fresh
end

local function through(state)
  local live = open()
  live.state = state
  return (copy_of(live))
end

local function count(t)
  local total = 0
  for _ in next, t do
    total = total + 1
  end
  return total
end

describe("a saved game's values", function()
  it("keep every number, as values and as keys", function()
    local numbers = { 0, 1, -1, 63, 64, -65, 3.0, 0.1, 2 ^ 31, 2 ^ 53, -2 ^ 53, 2 ^ 63, 1e308, 5e-324, 1 / 0, -1 / 0 }
    numbers[#numbers + 1] = math.maxinteger
    numbers[#numbers + 1] = math.mininteger
    local by_number = {}
    for i, number in ipairs(numbers) do
      by_number[number] = i
    end
    local state = through { numbers, by_number, nan = 0 / 0, minus_zero = -1 / math.huge }
    assert.same({ numbers, by_number }, { state[1], state[2] })
    for i = 1, math.type and #numbers or 0 do
      assert.equal(math.type(numbers[i]), math.type(state[1][i]))
    end
    assert.is_true(state.nan ~= state.nan)
    assert.equal(-math.huge, 1 / state.minus_zero)
  end)

  it("keep any string, and store one that repeats once", function()
    local bytes = {}
    for byte = 0, 255 do
      bytes[#bytes + 1] = string.char(byte)
    end
    local long = table.concat(bytes):rep(300)
    local live = open()
    live.state = { "", "\0", "1", long, long, [long] = "\r\n", [""] = false, ["a\0b"] = 1, ["a\0c"] = 2 }
    assert.same(live.state, (copy_of(live)))
    checks.below(#long + 1000, #live:save())
  end)

  it("keep what is shared, cycles, and keys of every type", function()
    local live = open()
    local state, shared, v, m = live.state, {}, steer.vec(0.1, -1e300), live.world:mover()
    state.a, state.b, state.v, state.twin, state.m, shared.home = shared, shared, v, steer.vec(v), m, state
    state.by = { [shared] = 1, [v] = 2, [m] = 3, [true] = 4, [false] = 5, [state] = 6, [live.world] = 7, [{ 8 }] = 8 }
    local copy, fresh = copy_of(live)
    local by = copy.by
    assert.is_true(copy.a == copy.b and copy.a.home == copy)
    assert.same(
      { 1, 2, 3, 4, 5, 6, 7 },
      { by[copy.a], by[copy.v], by[copy.m], by[true], by[false], by[copy], by[fresh.world] }
    )
    assert.same({ 0.1, -1e300, 8 }, { copy.twin.x, copy.twin.y, count(by) })
    assert.is_nil(by[copy.twin])
  end)

  it("keep a list 100,000 deep, by values and by keys", function()
    local list, keyed = nil, {}
    for i = 1, 100000 do
      list, keyed = { value = i, next = list }, { [keyed] = true }
    end
    local state = through { list = list, keyed = keyed }
    list, keyed = state.list, state.keyed
    for i = 100000, 1, -1 do
      if list.value ~= i then error("wrong at " .. i) end
      list, keyed = list.next, next(keyed)
    end
    assert.same({ keyed = {} }, { list = list, keyed = keyed })
  end)

  it("keep the length of arrays, with holes too", function()
    local backward, sparse = {}, {}
    for i = 1000, 1, -1 do
      backward[i] = i
    end
    for power = 0, 29 do
      sparse[2 ^ power] = power
    end
    local live = open()
    live.state = { {}, backward, { 1, nil, 3 }, { nil, nil, 3, name = "x" }, { [0] = 0, 1, [9] = 9 }, sparse }
    local copy = copy_of(live)
    assert.same(live.state, copy)
    for i = 1, 5 do
      assert.equal(#live.state[i], #copy[i])
    end
    checks.below(5000, #live:save())
  end)

  it("are the same bytes however the state was built", function()
    local function saved(first, last, step)
      local live = open()
      local group, state = live.world:group { count = 50 }, live.state
      state.list = {}
      for i = first, last, step do
        state["a long common start " .. i], state[i + 0.5], state[-i], state[group[i]] = {}, i, { i }, i
        state[steer.vec(1, i)], state.list[i], state[i % 2 == 0] = i, { i }, true
      end
      state.later = { set = {} }
      for i = first, last, step do
        state.later.set[state.list[i]] = i
      end
      return live:save(), live
    end
    local bytes, live = saved(1, 50, 1)
    assert.is_true(bytes == saved(50, 1, -1))
    assert.is_true(bytes == select(2, copy_of(live)):save())
  end)

  it("are the bytes that the docs describe, on every Lua", function()
    local live = open()
    local m, v = live.world:mover(), steer.vec(1, -2)
    live.state = { 300, -2, 0.5, "ab", "ab", v, m, live.world, { [true] = false } }
    local tables = table.concat {
      "\4" .. "\9\0" .. "\0\1" .. "\0\1" .. "\0\1",
      "\0" .. "\3\216\4" .. "\3\3" .. "\4\0\0\0\0\0\0\224\63" .. "\5\2ab" .. "\7\1",
      "\8\0\0\0\0\0\0\240\63\0\0\0\0\0\0\0\192" .. "\10\0" .. format.fixed(8, m.id) .. "\9" .. "\6\3",
      "\0" .. "\5\4code" .. "\6\4",
      "\0" .. "\2\1",
      "\0" .. "\5\0" .. "\3",
    }
    local a, b, c, d = format.crc32(EMPTY):byte(1, 4)
    tables = tables .. format.count(2 * (a + 256 * (b + 256 * (c + 256 * d))))
    assert.equal("\38\57\244\203", format.crc32 "123456789")
    assert.equal(format.join(live.world:save(), tables), live:save())
  end)
end)

describe("a saved game's handles", function()
  local function make_each(world)
    return {
      world:mover(),
      world:group(),
      world:box(50, 50, 5, 5),
      world:tiles { cell = 8, rows = { "..#" } },
      world:path { { 0, 0 }, { 9, 9 } },
      world:flow_field { 9, 9 },
      world:link({ 0, 0 }, { 9, 9 }),
    }
  end

  it("are of the loaded world, or stay removed and keep their ids", function()
    local live = open()
    live.state.removed = make_each(live.world)
    for _, thing in ipairs(live.state.removed) do
      thing:remove()
    end
    live.state.living = make_each(live.world)
    local state, fresh = copy_of(live)
    assert.is_true(live:save() == fresh:save())
    make_each(fresh.world)
    for i, original in ipairs(live.state.living) do
      local gone, was = state.removed[i], live.state.removed[i]
      assert.equal(fresh.world:find(original.id, steer.type(original)), state.living[i])
      assert.is_true(state.living[i].alive)
      assert.same({ false, was.id, tostring(was) }, { gone.alive, gone.id, tostring(gone) })
      checks.fails("removed", function() gone:remove() end)
    end
    checks.fails("removed", function() state.living[1]:seek(state.removed[1]) end)
  end)

  it("are the values that the game holds", function()
    local live = open()
    local hero, corpse = live.world:mover(), live.world:mover()
    corpse:remove()
    live.state.hero, live.state.corpse = hero, corpse
    local bytes = live:save()
    hero:remove()
    local later = live.world:mover()
    assert(live:load(bytes))
    assert.is_true(live.state.hero == hero and live.state.corpse == corpse)
    assert.same({ true, false, false }, { hero.alive, corpse.alive, later.alive })
  end)

  it("never come to name a new thing, though a restore undid them", function()
    local live = open()
    local empty = live.world:save()
    for i = 1, 4 do
      live.state[i] = live.world:mover()
      live.world:restore(empty)
    end
    local state, fresh = copy_of(live)
    for _ = 1, 4 do
      state[5] = fresh.world:mover()
      for _, copy in ipairs { state, (copy_of(fresh)) } do
        local distinct = {}
        for i, m in ipairs(copy) do
          distinct[m] = true
          assert.same({ i == 5, state[5].id }, { m.alive, m.id })
        end
        assert.equal(5, count(distinct))
      end
      fresh.world:restore(empty)
    end
  end)

  it("stay apart when two removed ones have one id", function()
    local live = open()
    live.world:restore(live.world:save())
    local empty = live.world:save()
    live.state[1] = live.world:mover()
    live.world:restore(empty)
    local state, fresh = copy_of(live)
    state[2] = fresh.world:mover()
    state[2]:remove()
    assert(fresh:load(fresh:save()))
    assert.is_true(fresh.state[1] ~= fresh.state[2] and fresh.state[1].id == fresh.state[2].id)
  end)
end)

describe("a saved game's metatables", function()
  it("come back as they were if they are data", function()
    local live, meta = open(), { __index = { hp = 3 }, __metatable = "hidden" }
    live.state.a, live.state.b = setmetatable({}, meta), setmetatable({ hp = 1 }, meta)
    live.state.weak = setmetatable({ [live.world:mover()] = "kept", [meta] = "kept" }, { __mode = "k" })
    local state = copy_of(live)
    state.weak[{}] = "dropped"
    collectgarbage()
    assert.same({ 3, 1, "hidden", 2 }, { state.a.hp, state.b.hp, getmetatable(state.a), count(state.weak) })
    assert.equal(debug.getmetatable(state.a), debug.getmetatable(state.b))
  end)

  it("are the loading scene's own if it names them", function()
    local live = scene.of(CLASSES:format(1, "Enemy = Enemy"))
    local Enemy = live.scene.classes.Enemy
    live.state.boss, live.state.kills = setmetatable({ level = 5, class = Enemy }, Enemy), { [Enemy] = 2 }
    local state, fresh = copy_of(live, CLASSES:format(10, "Foe = Enemy, Enemy = Enemy"))
    assert.same({ 50, 2 }, { state.boss:strength(), state.kills[state.boss.class] })
    assert.equal(fresh.scene.classes.Foe, state.boss.class)
    assert.same(
      { false, "the saved game has a class 'Enemy', which scene.classes lacks" },
      { open():load(live:save()) }
    )
  end)

  it("give their instances the new code at each reload", function()
    local live, edit = scene.of(CLASSES:format(1, "Enemy = Enemy"))
    live.state.boss = setmetatable({ level = 5 }, live.scene.classes.Enemy)
    for factor = 2, 3 do
      assert(edit("scene.lua", CLASSES:format(factor, "Enemy = Enemy")))
      assert.same({ 5 * factor }, { live.state.boss:strength(), live.warning })
    end
  end)

  it("keep their names through a reload, while the scene has those", function()
    local live, edit = scene.of(CLASSES:format(1, "Enemy = Enemy"))
    live.state.boss = setmetatable({ level = 5 }, live.scene.classes.Enemy)
    assert(edit("scene.lua", CLASSES:format(2, "Enemy = Enemy")))
    assert(live:load(live:save()))
    assert.equal(10, live.state.boss:strength())
    assert(edit("scene.lua", CLASSES:format(2, "")))
    checks.fails("state.boss.(metatable).strength is a function; name its class", function() live:save() end)
  end)
end)

describe("saving", function()
  local other = steer.world()
  local REFUSED = {
    ["a function; keep only data"] = print,
    ["a coroutine"] = coroutine.create(function() end),
    ["a userdata"] = io.stdout,
    ["a cdata"] = jit and require("ffi").new "int[1]",
    ["another World"] = other,
    ["a Mover of another world"] = other:mover(),
    ["an Obstacle of another world"] = other:circle({ 0, 0 }, 1),
    ["a Mix; make it in update"] = other:group():wander(),
  }
  for what, value in pairs(REFUSED) do
    it("names the place of " .. what, function()
      local live = open()
      live.state.a = { 1, 2, { f = value } }
      local message = checks.fails("save: state.a[3].f is " .. what, function() live:save() end)
      assert.matches("^tests/lua/saved_values_spec.lua:%d+: save", message)
      live.state.a = { [value] = true }
      checks.fails("save: state.a.(key) is " .. what, function() live:save() end)
    end)
  end

  it("names places behind odd keys, and far down", function()
    local live = open()
    local m = live.world:mover()
    live.state = { ["a b\n"] = { [m] = { [true] = { [{}] = { live.world:group():wander() } } } } }
    checks.fails('state["a b?"][' .. tostring(m) .. "][true][?][1] is a Mix", function() live:save() end)
    live.state = { f = print }
    for _ = 1, 20000 do
      live.state = { next = live.state }
    end
    checks.fails("save: ..." .. (".next"):rep(19) .. ".f is a function", function() live:save() end)
  end)
end)
