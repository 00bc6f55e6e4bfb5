local steer, checks, scene, new_love =
  require "steer", require "support.checks", require "support.scene", require "support.love"

local DT = 1 / 60
local WALK = [[
local SIZE = 9
local SPEED = 1
local MODES = { idle = {} }
local scene = { title = "Walk", world = { size = { 1280, 720 } } }
function scene.setup(world, state)
  world:variables { fear = 0.25 }
  state.a = world:mover { position = { 600, 300 }, radius = SIZE, tags = "guard" }
  state.b = world:mover { position = { 700, 684 } }
  state.ticks, state.log, state.mode = 0, {}, MODES.idle
end
function scene.update(world, state, dt, input)
  state.ticks, state.input, state.is_idle = state.ticks + 1, input, state.mode == MODES.idle
  state.log[state.ticks] = true
  if input.dog then state.dog, input.dog.bites = input.dog, (input.dog.bites or 0) + 1 end
  state.a:steer(state.a:go_to(input.goal or { 1200, 300 }) * SPEED)
  world:update(dt)
end
return scene]]

describe("the workbench in a game", function()
  local love, bench, live, save, stderr

  local function open(options, source, width, height)
    love = new_love(width, height)
    rawset(_G, "love", love)
    stderr, io.stderr = stderr or io.stderr, { write = function() end } -- luacheck: ignore 122
    finally(function()
      rawset(_G, "love", nil)
      io.stderr = stderr -- luacheck: ignore 122
    end)
    live, save = scene.of(source or WALK)
    bench = require("steer.love").workbench(live, options)
  end

  local function frames(count, input)
    for _ = 1, count do
      love.time = love.time + DT
      bench:update(DT, input)
    end
  end

  local function press(key)
    local taken = bench:handle("keypressed", key, key, false)
    assert.equal(taken, bench:handle("keyreleased", key, key))
    return taken
  end

  local function click(x, y, button)
    local taken = bench:handle("mousepressed", x, y, button or 1)
    assert.equal(taken, bench:handle("mousereleased", x, y, button or 1))
    return taken
  end

  -- The text that a frame shows, by a pattern.
  local function shown(pattern, camera)
    love.texts = {}
    bench:draw(camera)
    for _, text in ipairs(love.texts) do
      if text.text:find(pattern) then return text end
    end
    return nil
  end

  local function transform(xx, yx, x, xy, yy, y)
    return { typeOf = function() return true end, getMatrix = function() return xx, yx, 0, x, xy, yy, 0, y end }
  end

  it("keeps no moment of a state that would fill the room for going back", function()
    for entries, goes_back in pairs { [100] = true, [100000] = false } do
      open(
        { memory = 1 },
        (
          WALK:gsub(
            "state.ticks, state.log, state.mode =",
            "state.big = {} for i = 1, " .. entries .. " do state.big[i] = i end %0"
          )
        )
      )
      frames(30)
      press ","
      assert.equal(goes_back, live.state.ticks < 30)
    end
  end)

  it("runs fixed ticks at any frame rate and pace, as a plain loop would", function()
    open()
    local ticks, plain, input = 0, scene.of(WALK), { goal = { 100, 100 } }
    for _, dt in ipairs { 0.004, 0.05, 0.021, 0.03, 0, 0.1 } do
      ticks = ticks + bench:update(dt, input)
    end
    assert.same({ 12, 12 }, { ticks, bench.tick })
    press "pageup"
    frames(5, input)
    bench.pace = 0.25
    frames(8, input)
    for _ = 1, 24 do
      plain:update(DT, input)
    end
    assert.equal(plain.world:hash(), live.world:hash())
    open { tick = 1 / 240 }
    assert.equal(8, bench:update(1 / 30))
  end)

  it("calls an input that is a function once for each tick, and never to look ahead", function()
    open()
    local calls = 0
    local function input(dt)
      calls = calls + 1
      return { goal = { dt, calls } }
    end
    bench:update(3 * DT, input)
    press "space"
    press "f"
    frames(20, input)
    assert.same({ 3, { DT, 3 } }, { calls, live.state.input.goal })
  end)

  it("gives a scene the keys and the mouse through the camera, if the game has no input for it", function()
    open()
    bench:draw(transform(0, -2, 100, 2, 0, 50))
    assert.is_false(click(80, 650))
    assert.is_false(bench:handle("keypressed", "lshift", "lshift"))
    bench:handle("keypressed", "unknown", "a")
    frames(1)
    assert.same({ mouse1 = true, ["left shift"] = true, a = true }, live.state.input.pressed)
    assert.equal(steer.vec(300, 10), live.state.input.mouse)
  end)

  it("takes only its own events, and only F1 while hidden", function()
    open()
    bench:draw()
    for _, key in ipairs { "escape", "n", "s", "w", "left", "right", "home", "end", "return", "lctrl" } do
      assert.is_false(press(key), key)
    end
    assert.same({ false, false, false, false, false }, {
      click(600, 300),
      click(600, 300, 3),
      bench:handle("wheelmoved", 0, 1),
      bench:handle("mousemoved", 9, 9),
      bench:handle("textinput", " "),
    })
    press "tab"
    local slider = shown "^SPEED"
    assert.is_true(press "f1")
    assert.is_false(click(slider.x + 9, slider.y + 19))
    for _, key in ipairs { "space", "tab", "f", "r", "h", ",", ".", "pageup" } do
      assert.is_false(press(key), key)
    end
    love.draws = 0
    assert.same({ nil, 0, false }, { shown ".", love.draws, bench.paused })
    assert.is_true(press "f1" and press "space" and press "left" and bench.paused)
  end)

  it("leaves a game the repeats and the release of a key that it got", function()
    open()
    frames(30)
    bench:handle("keypressed", "left", "left", false)
    press "space"
    assert.same(
      { false, false, 30 },
      { bench:handle("keypressed", "left", "left", true), bench:handle("keyreleased", "left"), bench.tick }
    )
  end)

  it("takes other keys, and names those in its help", function()
    open { keys = { pause = "p", restart = false, forces = "h" } }
    assert.same({ false, false, true, true }, { press "space", press "r", press "p", bench.paused })
    assert.truthy(shown "h forces   p go on")
    assert.falsy(shown "restart" or shown "hide text")
  end)

  it("repeats a key that is held, and lets go of a slider, in a game that passes on only presses", function()
    open()
    frames(120)
    love.down[","] = true
    bench:handle("keypressed", ",", ",", false)
    frames(45)
    checks.below(100, bench.tick)
    love.down[","] = nil
    press "tab"
    local slider = shown "^SPEED"
    love.down[1], love.pointer = true, { slider.x + 9, slider.y + 19 }
    bench:handle("mousepressed", love.pointer[1], love.pointer[2], 1)
    love.pointer = { slider.x + 128, 500 }
    frames(1)
    love.down[1] = nil
    frames(1)
    love.pointer = { slider.x, 500 }
    frames(1)
    assert.equal(2.5, live:constants()[2].value)
  end)

  it("rewinds the world and `state` in place, and leaves the game's own tables in the present", function()
    open()
    local input, state = { dog = {} }, live.state
    frames(12, input)
    local hash, log = live.world:hash(), state.log
    frames(6, input)
    press ","
    frames(30, input) -- with time for the preview, which must leave no mark
    assert.same({ hash, 12, 12, 12, 18 }, { live.world:hash(), bench.tick, state.ticks, #log, input.dog.bites })
    press "."
    frames(1, { goal = { 1, 2 } })
    assert.is_true(live.state == state and state.log == log and state.dog == input.dog and state.is_idle)
    assert.same({ 13, { 1, 2 } }, { state.ticks, state.input.goal })
  end)

  it("rewinds a table of the scene's that the game passes back, and none of a large game's", function()
    open()
    local input = { units = {} }
    for i = 1, 999 do
      input.units[i] = { health = 1 }
    end
    frames(1, input)
    input.selected, live.state.prey = live.state.log, input.units[999]
    frames(17, input)
    input.units[999].health = 0
    press ","
    assert.same({ 12, 0 }, { #input.selected, live.state.prey.health })
  end)

  it("leaves no mark on a large game when it plays the past again", function()
    open(nil, (WALK:gsub("world:update", "state.input, input.units[999].hits = nil, input.units[999].hits + 1 %0")))
    local input = { units = {} }
    for i = 1, 999 do
      input.units[i] = { hits = 0 }
    end
    frames(30, input)
    press "space"
    bench:pick(live.state.a)
    frames(20, input)
    assert.truthy(shown "^go_to$")
    assert.equal(30, input.units[999].hits)
  end)

  it("keeps what the game changed while paused, on going forward or there and back", function()
    open()
    frames(12)
    press "space"
    local rock = live.world:circle({ 0, 0 }, 9)
    for _, key in ipairs { "right", "left", "right" } do
      press(key)
      assert.equal(key == "right", rock.alive)
    end
  end)

  it("does not look ahead with no input to go by", function()
    open()
    press "space"
    frames(20, function() return {} end)
    assert.is_nil(shown "ahead")
  end)

  it("tells at the end what was not written", function()
    open()
    local told = {}
    io.stderr = { write = function(_, ...) told[#told + 1] = table.concat { ... } end } -- luacheck: ignore 122
    press "tab"
    local slider = shown "^SPEED"
    click(slider.x + 128, slider.y + 19)
    frames(1)
    assert.is_false(bench:handle "quit")
    assert.same({ "game/scene.lua: not written: SPEED = 2.5\n" }, told)
  end)

  it("does not record all of a game that its input leads to", function()
    open()
    local game = { bench = bench, live = live, globals = _G, things = {} }
    for i = 1, 3000 do
      game.things[i] = { i }
    end
    local input = { game = game }
    frames(2, input)
    collectgarbage()
    local before = collectgarbage "count"
    frames(100, input)
    collectgarbage()
    checks.below(2000, collectgarbage "count" - before, "kilobytes")
  end)

  it("never runs the scene but for real, if told not to", function()
    local calls = 0
    local input = setmetatable({}, { __index = function(_, key) calls = calls + (key == "goal" and 1 or 0) end })
    open { preview = false }
    frames(30, input)
    press "space"
    press "f"
    frames(30, input)
    assert.equal(30, calls)
  end)

  it("starts its history afresh after a restart or a loaded game, also in the game's own world", function()
    open()
    live = scene.open({ ["game/scene.lua"] = WALK }, { world = steer.world() })
    bench = require("steer.love").workbench(live)
    frames(20)
    local bytes = live:save()
    for _, change in ipairs { live.restart, live.load } do
      frames(20)
      change(live, bytes)
      local hash = live.world:hash()
      press ","
      assert.equal(hash, live.world:hash())
      press "space"
    end
  end)

  it("reloads, shows an error, and goes on after a fix", function()
    open()
    local files = { ["game/scene.lua"] = WALK }
    live = scene.open(files)
    bench = require("steer.love").workbench(live)
    files["game/scene.lua"] = WALK:gsub("world:update", "error '\237\160\128 %%s' %0")
    for _ = 1, 6 do
      bench:update(DT) -- the clock stands still
    end
    assert.truthy(shown "^game/scene.lua:16")
    local stopped = bench.tick
    files["game/scene.lua"] = WALK
    frames(6)
    checks.above(stopped, bench.tick)
  end)

  describe("with a plain World", function()
    local world, mover, ticks
    local function tick(dt)
      ticks = ticks + 1
      mover:steer(mover:seek { 1e4, 300 })
      world:update(dt)
    end
    local function open_world(options)
      world, ticks = steer.world(), 0
      mover = world:mover { position = { 600, 300 } }
      open()
      bench = require("steer.love").workbench(world, options)
    end

    it("pauses, steps, rewinds and shows forces, and calls the game's tick only for real", function()
      open_world()
      frames(12, tick)
      local hash = world:hash()
      frames(6, tick)
      assert.is_true(press "," and press "f")
      frames(30, tick)
      assert.same({ hash, 18 }, { world:hash(), ticks })
      press "."
      frames(9, tick)
      assert.same({ 19, 13, false, false }, { ticks, bench.tick, press "tab", press "r" })
      assert.truthy(shown "^seek$")
    end)

    it("rewinds a table of the game's with it", function()
      local state = { score = 0 }
      open_world { state = state }
      frames(18, function() state.score = state.score + 1 end)
      press ","
      assert.equal(12, state.score)
    end)

    it("stops, and can go forward again, if the game trips on a mover that a rewind took away", function()
      open_world()
      frames(15, tick)
      mover = world:mover()
      frames(2, tick)
      press ","
      press "space"
      frames(3, tick)
      assert.truthy(shown "was removed" and shown "the option `state`")
      press "right"
      press "space"
      frames(3, tick)
      assert.equal(20, bench.tick)
    end)

    it("lets an error in the game's tick through", function()
      open_world()
      checks.fails("mine", function()
        bench:update(DT, function() error "mine" end)
      end)
    end)
  end)

  describe("a picked mover", function()
    it("shows its id, tags, variables, goal and what remains", function()
      open()
      bench:pick(live.state.a)
      frames(1)
      for _, pattern in ipairs {
        ("^Mover %.0f$"):format(live.state.a.id),
        "tags guard",
        "fear=0.25",
        "goal %(1200, 300%)",
        "remaining 600",
      } do
        assert.truthy(shown(pattern), pattern)
      end
    end)

    it("is the one under the pointer, through any camera; a click on nothing is the game's", function()
      open()
      local turned = transform(0, 0.5, 500, 0.5, 0, 100) -- mirrored too
      press "f"
      for _, mover in ipairs { live.state.b, live.state.a } do
        bench:draw(turned)
        assert.is_true(click(500 + mover.y / 2, 100 + mover.x / 2))
        assert.equal(mover, bench.picked)
      end
      assert.same({ false, live.state.a }, { click(1100, 300), bench.picked })
    end)

    it("leaves word that clicks still pick, when it is gone", function()
      open()
      bench:pick(live.state.b)
      live.state.b:remove()
      frames(1)
      assert.truthy(shown "click a mover")
    end)

    it("stays picked when a click just misses the rewind bar", function()
      open()
      frames(60)
      bench:pick(live.state.a)
      press "space"
      bench:draw()
      assert.is_true(click(live.state.b:xy()))
      assert.equal(live.state.a, bench.picked)
      checks.below(60, bench.tick)
    end)

    it("has the same graphs if it is picked while paused, and the scene is as it was", function()
      local function graphs(early)
        local input = { goal = { 0, 0 } }
        open()
        local lines, inner = {}, nil -- the graphs are lines in a mesh, so this reads what they are drawn from
        for i = 1, 9 do
          local name, value = debug.getupvalue(bench.draw, i)
          inner = name == "self" and value.bench or inner
        end
        if early then bench:pick(live.state.a) end
        for i = 1, 200 do
          input.goal[1], input.goal[2] = 600 + 90 * steer.sin(i / 9), 300 + i
          frames(1, input)
        end
        local hash = live.world:hash()
        press "space"
        bench:pick(live.state.a)
        frames(20, input)
        assert.same({ hash, 200, 500 }, { live.world:hash(), #live.state.log, input.goal[2] })
        for tick = 21, 200 do
          local sample = inner.mixer.samples[tick]
          lines[#lines + 1] = tostring(sample.speed) .. tostring(sample.net) .. tostring(sample.forces.go_to)
        end
        return lines
      end
      assert.same(graphs(true), graphs(false))
    end)
  end)

  describe("its panels", function()
    it("list the sliders that work live first, and keep the wheel", function()
      open()
      press "tab"
      local speed = shown "^SPEED"
      checks.above(speed.y, shown("^SIZE").y)
      bench:handle("mousemoved", speed.x + 50, speed.y + 19)
      assert.is_true(bench:handle("wheelmoved", 0, -1))
    end)

    it("scroll to the last of many sliders", function()
      local names = {}
      for i = 1, 60 do
        names[i] = ("local N%d = %d"):format(i, i)
      end
      open(nil, table.concat(names, "\n") .. "\nreturn { update = function() end }")
      press "tab"
      assert.falsy(shown "^N60")
      bench:handle("mousemoved", 1200, 100)
      for _ = 1, 99 do
        bench:handle("wheelmoved", 0, -1)
      end
      assert.truthy(shown "^N60")
    end)

    it("fold at a click on their titles", function()
      open()
      frames(40)
      bench:pick(live.state.a)
      press "tab"
      frames(40)
      for _, pair in ipairs {
        { "^sliders", "^SPEED" },
        { "^3 s", "^mute" },
        { "^Mover", "tags guard" },
        { "^keys", "F1" },
        { "^Walk", "^tick" },
      } do
        assert.truthy(shown(pair[2]), pair[2])
        local title = shown(pair[1])
        assert.is_true(click(title.x + 4, title.y + 4))
        assert.falsy(shown(pair[2]), pair[2])
      end
      local title = shown "^Walk"
      click(title.x, title.y)
      assert.truthy(shown "^tick")
    end)

    it("are one line each in a small window", function()
      open(nil, nil, 640, 400)
      frames(40)
      shown ""
      assert.equal(2, #love.texts)
    end)
  end)

  it("names what is wrong with a call, at the caller's line", function()
    open()
    local workbench, run = require("steer.love").workbench, require("steer.love").run
    for part, call in pairs {
      ["needs a Live from steer.live, or a World; got string"] = function() workbench "a.lua" end,
      ["unknown key 'tik'"] = function() workbench(live, { tik = 1 }) end,
      ["'tick' must be a number from 0.001 to 1, got 60"] = function() workbench(live, { tick = 60 }) end,
      ["no command 'paws'"] = function() workbench(live, { keys = { paws = "p" } }) end,
      ["keys.pause must be"] = function() workbench(live, { keys = { pause = "no such key" } }) end,
      ["a scene's path"] = function() run() end,
      ["with a colon"] = function() bench.update(DT) end,
      ["'dt' must be"] = function() bench:update(-1) end,
      ["the game's own tick"] = function() workbench(steer.world()):update(DT) end,
      ["love.math Transform"] = function() bench:draw {} end,
      ["arguments of love.mousepressed"] = function() bench:handle "mousepressed" end,
      ["a Mover of its world"] = function() bench:pick(steer.world():mover()) end,
      ["'pace' must be"] = function() bench.pace = 0 end,
      ["'tick' cannot be set"] = function() bench.tick = 0 end,
    } do
      checks.contains(checks.fails(part, call), "workbench_spec.lua:")
    end
    rawset(_G, "love", nil)
    checks.fails("needs LÖVE 11", function() workbench(live) end)
  end)

  it("draws any shape under any camera", function()
    open(
      nil,
      [[return { update = function() end,
      setup = function(world)
        world:tiles { cell = 2, rows = (("#."):rep(200) .. "\n"):rep(300) }
        world:group { count = 99, area = { 0, 0, 900, 600 }, solid = true }
      end,
      draw = function(world, _, draw)
        draw.world()
        for size = 0, 12 do
          local points = {}
          for i = 1, size * 3 do points[i] = { world:random(-1, 1) * 10 ^ (size % 9), world:random(-900, 900) } end
          draw.polygon(points, "red", size % 2 == 0)
          draw.circle({ 0, 0 }, 10 ^ size, "blue", true)
        end
        draw.sight(world:nearest { 0, 0 })
      end }]]
    )
    for _, camera in ipairs {
      false,
      transform(0.7, 0.7, 0, -0.7, 0.7, 0),
      transform(1e6, 0, 0, 0, -1e-3, 9),
      transform(0, 0, 0, 0, 0, 0),
    } do
      love.draws = 0
      bench:draw_scene(camera or nil)
      assert.is_nil(live.error)
      checks.above(0, love.draws)
    end
  end)

  it("stops an endless loop if it has a time limit, and leaves no hook", function()
    if not jit then return pending "it needs LuaJIT, as LÖVE has" end
    open()
    love.timer.getTime = function()
      love.time = love.time + 0.01
      return love.time
    end
    bench = require("steer.love").workbench(live, { time_limit = 1 })
    save("scene.lua", (WALK:gsub("world:update", "while true do pcall(function() while true do end end) end %0")))
    frames(1)
    jit.on()
    checks.contains(live.error, "scene.lua:16: the script ran for over 1000 ms")
    assert.is_nil(debug.gethook())
  end)
end)
