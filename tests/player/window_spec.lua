local checks, files = require "support.checks", require "support.files"

-- The scene writes what it sees to a file, and the test waits for that to say the right thing.
local SCENE = [[
local WEIGHT = %s
local function tell(state, what)
  local file = io.open("told.new", "w")
  file:write(("weight=%%s born=%%s ticks=%%d;%%s"):format(WEIGHT, state.born, state.ticks, what))
  file:close()
  os.rename("told.new", "told")
end
return {
  title = "Test %%s", world = { size = { 200, 100 } },
  setup = function(world, state) state.m, state.born, state.ticks, state.keys = world:mover(), os.clock(), 0, "" end,
  update = function(world, state, dt, input)
    %s
    state.ticks, state.mouse = state.ticks + 1, input.mouse
    state.keys = state.keys .. (input.pressed.a and "a" or "") .. (input.pressed.mouse1 and "1" or "")
    world:update(dt)
  end,
  draw = function(_, state) tell(state, state.keys .. ";" .. tostring(state.mouse) .. ";x=" .. state.m.x .. ";") end,
}]]

-- With this set to a module for LuaJIT, the same tests drive `run` in LÖVE.
local LOVE_MODULE = os.getenv "STEER_LOVE_MODULE"

describe("the player's window", function()
  local folder
  local desktop = require "support.desktop"("^Steer: ", function() return folder end)
  local wait_for, wait_until, drive, move, pixels =
    desktop.wait_for, desktop.wait_until, desktop.drive, desktop.move, desktop.pixels

  local function save(weight, code) files.write(folder .. "/s.lua", SCENE:format(weight, code or "")) end
  local function ticks() return tonumber(wait_for("told", "ticks=(%d+)")) end

  local function steady_ticks()
    repeat
      local before = ticks()
      host.sleep(0.5)
    until before == ticks()
    return ticks()
  end

  local function start(options, size)
    local command =
      "cd %s; (ASAN_OPTIONS=detect_leaks=0 %s s.lua --size %s %s 2>errors; echo $? >status) >/dev/null 2>&1 &"
    local program = host.build .. "/steer"
    if LOVE_MODULE then
      files.shell("cp tests/love/player/*.lua " .. files.quoted(LOVE_MODULE) .. " " .. folder)
      program = "love ."
    end
    files.shell(command:format(folder, program, size or "400x200", options or ""))
    drive "search --sync --name '^Steer: ' mousemove --window %1 100 50"
  end

  before_each(function() folder = files.folder() end)
  local function quit()
    files.shell "xdotool key Escape"
    assert.equal("0", wait_for("status", "%d+"))
  end

  after_each(function()
    quit()
    files.remove_folder(folder)
  end)

  it("takes edits during play, and outlives bad ones", function()
    save(1)
    start "--time-limit 1.5"
    local born = wait_for("told", "weight=1 born=(%S+)")
    save(2)
    assert.equal(born, wait_for("told", "weight=2 born=(%S+)"))
    save "= 3"
    wait_for("errors", "^s.lua:1: [^\n]+\n$")
    save(4, "while true do end")
    wait_for("errors", "^s.lua:1: [^\n]+\ns.lua:12: [^\n]*endless loop[^\n]+\n$")
    local stopped = steady_ticks()
    save(5)
    assert.equal(born, wait_for("told", "weight=5 born=(%S+)"))
    repeat
    until ticks() > stopped
  end)

  it("takes letter keys on a Russian layout", function()
    save(1)
    start()
    wait_for("told", "ticks=%d")
    assert.equal(0, (files.shell "setxkbmap ru"))
    finally(function() files.shell "setxkbmap us" end)
    drive "sleep 0.5 key 38" -- by its place: the first letter of the home row
    wait_for("told", ";a;")
  end)

  it("zooms about the pointer, pans, follows, and goes back to fit", function()
    local function mouse_at(x, y)
      local deadline, seen_x, seen_y = host.now() + 60
      repeat
        seen_x, seen_y = wait_for("told", ";%(([^,]+), ([^)]+)%);")
        if math.abs(seen_x - x) + math.abs(seen_y - y) < 0.6 then return end
      until host.now() > deadline
      error(("the mouse is at %s, %s, not %g, %g"):format(seen_x, seen_y, x, y))
    end
    save(1, "state.m.position = { 30, 70 }")
    start()
    mouse_at(50, 25)
    drive "click --repeat 3 4"
    move(300, 50)
    mouse_at(50 + 100 / 1.25 ^ 3, 25)
    drive "mousedown 2"
    move(200, 100)
    drive "mouseup 2"
    move(0, 100)
    mouse_at(50, 25)
    drive "key f End"
    move(200, 100)
    mouse_at(30, 70)
    drive "key Home"
    mouse_at(100, 50)
  end)

  it("lets a drag select units in the RTS, and a click send them", function()
    local GREEN = "134 227 154"
    files.write(folder .. "/s.lua", files.read "scripts/rts.lua":gsub("return scene\n$", "") .. [[
      local update = scene.update
      function scene.update(world, state, dt, input)
        update(world, state, dt, input)
        local file, last = io.open("told.new", "w"), state.squads[#state.squads]
        file:write(("selected=%d squads=%d of=%d to=%.0f,%.0f;"):format(
          #state.selected, #state.squads, #last.units, require("steer").vec(last.goal):unpack()))
        file:close()
        os.rename("told.new", "told")
      end
      return scene]])
    start("", "640x320")
    wait_for("told", "selected=0 squads=2 ")
    move(2, 2)
    drive "mousedown 1"
    move(637, 317)
    wait_until("the drag's frame", function() return pixels(634, 200, 6, 100, GREEN) > 50 end)
    drive "mouseup 1"
    wait_for("told", "selected=26 squads=2 ")
    move(120, 240)
    drive "click 1"
    wait_for("told", "selected=26 squads=1 of=26 to=6,12;")
  end)

  it("shows what the scene's camera asks for", function()
    local scene = SCENE:format(1, "")
      :gsub("draw = function%(_, state%)", "draw = function(_, state, draw) draw.camera({ 500, -40 }, 10)")
    files.write(folder .. "/s.lua", scene)
    start()
    wait_for("told", ";%(490, %-45%);")
  end)

  it("in slow motion, runs no more ticks than its pace allows", function()
    save(1)
    start()
    wait_for("told", "ticks=%d")
    drive "key Next Next Next Next a"
    wait_for("told", ";a;")
    local began, before = host.now(), ticks()
    host.sleep(1.5)
    checks.below((host.now() - began) * 60 / 16 + 8, ticks() - before)
  end)

  it("in fast forward, runs more ticks than the clock gives", function()
    save(1)
    start()
    wait_for("told", "ticks=%d")
    local began, before = host.now(), ticks()
    drive "key Prior Prior Prior"
    wait_until("it gain", function() return ticks() - before > (host.now() - began) * 60 + 60 end)
  end)

  describe("sliders", function()
    local LEFT, RIGHT, TRACK, BUTTON = 200, 376, 35, 62 -- of the first one, and the button below it

    local function open()
      wait_for("told", "ticks=%d")
      drive "key Tab"
      wait_until("the panel", function() return pixels(RIGHT - 40, TRACK, 40, 1, "38 48 67") > 30 end)
    end

    it("take effect as they are dragged, and reach the file only when asked", function()
      save "2 -- kept"
      start()
      open()
      local born = wait_for("told", "born=(%S+)")
      move(LEFT + 10, TRACK)
      drive "mousedown 1"
      move((LEFT + RIGHT) / 2, 150)
      wait_for("told", "weight=2.5 ")
      move(399, 150)
      drive "mouseup 1"
      assert.same({ born, "" }, { wait_for("told", "weight=5 born=(%S+) ticks=%d+;(%w*);") })
      drive "key s a"
      wait_for("told", ";a;")
      assert.equal(SCENE:format("2 -- kept", ""), files.read(folder .. "/s.lua"))
      move(LEFT + 20, BUTTON)
      drive "click 1"
      wait_for("s.lua", "^local WEIGHT = 5 ")
      move(LEFT, TRACK)
      drive "click 1 key ctrl+s"
      wait_for("s.lua", "^local WEIGHT = 0 ")
      assert.equal(SCENE:format("0 -- kept", ""), files.read(folder .. "/s.lua"))
    end)

    it("redraw the trails while paused, and tell what was not written", function()
      save(2, "state.m.position, state.m.velocity = state.m.position, { 0, WEIGHT * 10 }; io.stderr:write(WEIGHT, ' ')")
      start()
      open()
      drive "key space"
      local paused = steady_ticks()
      move(RIGHT, TRACK)
      drive "click 1"
      wait_for("errors", ("5 "):rep(10))
      assert.equal(paused, steady_ticks())
      drive "click 3"
      wait_for("told", "weight=2 ")
      drive "click 1"
      wait_for("told", "weight=5 ")
      quit()
      wait_for("errors", "s.lua: not written: WEIGHT = 5\n")
    end)

    it("keep the wheel from the world", function()
      save(2)
      start()
      open()
      move(LEFT + 20, TRACK)
      drive "click --repeat 3 4"
      move(40, 100)
      wait_for("told", ";%(20, 50%);")
    end)

    it("leave a scene its keys, and its clicks beside the panel", function()
      save(2, "if input.pressed.tab then state.keys = state.keys .. 't' end")
      start()
      open()
      drive "click 1"
      wait_for("told", ";t1;")
    end)
  end)

  it("gives clicks made while paused one by one, each where it was made", function()
    save(1, "if input.pressed.mouse1 then state.keys = state.keys .. ('%.0f,'):format(input.mouse.x) end")
    start()
    wait_for("told", "ticks=%d")
    drive "key space"
    steady_ticks()
    for _, x in ipairs { 40, 200 } do
      move(x, 50)
      drive "click 1"
    end
    move(300, 50)
    drive "key space"
    wait_for("told", ";20,1100,1;%(150, 25%)")
  end)

  it("runs `reload` again on going back to before it ran", function()
    local function scene(weight)
      return (SCENE:format(weight, ""):gsub("setup =", "reload = function(_, state) state.m.x = WEIGHT end, %0"))
    end
    files.write(folder .. "/s.lua", scene(1))
    start()
    wait_for("told", "ticks=[2-9]%d;")
    files.write(folder .. "/s.lua", scene(7))
    wait_for("told", ";x=7")
    drive "key space"
    drive("key --delay 1 --repeat " .. math.floor(steady_ticks() / 6) + 2 .. " Left")
    wait_for("told", "ticks=0;;nil;x=7")
  end)

  it("graphs each force, and mutes and solos a behavior", function()
    local MUTE, SOLO, SEEK, FLEE, GRAPH = 124, 144, 144, 164, 156
    local pulls = "state.m:seek { 1e6, 0 }.x, state.m:flee({ 1e6, 0 }, 1e7).x"
    save(1, "state.keys = ('%.0f,%.0f'):format(" .. pulls .. "):gsub('%-?[1-9]%d*', 'on'):gsub('%-', '')")
    files.write(
      folder .. "/s.lua",
      (files.read(folder .. "/s.lua"):gsub("mover%(%)", "mover { position = { 150, 50 } }"))
    )
    start("--watch 1", "640x400")
    wait_for("told", ";on,on;")
    wait_until("the graph", function() return pixels(GRAPH, SEEK - 10, 120, 8, "255 174 87") > 20 end)
    for _, step in ipairs {
      { MUTE, SEEK, "0,on" },
      { SOLO, SEEK, "on,0" },
      { SOLO, FLEE, "0,on" },
      { MUTE, SEEK, "on,on" },
      { MUTE, FLEE, "on,0" },
    } do
      move(step[1], step[2])
      drive "click 1"
      wait_for("told", ";" .. step[3] .. ";")
    end
    drive "key f"
    wait_for("told", ";on,on;")
  end)

  it("makes the picked mover's trail stand out, and hides it all on F1", function()
    local TRAIL = "255 61 219"
    save(1, "state.m.position, state.m.velocity = state.ticks % 600 == 0 and { 120, 60 } or state.m.position, { 1, 0 }")
    start("--watch 1", "640x400")
    wait_for("told", "ticks=[1-9]")
    drive "key space"
    wait_until("the trail", function() return pixels(0, 0, 640, 400, TRAIL) > 20 end)
    drive "key F1"
    wait_until(
      "it go",
      function() return pixels(0, 0, 640, 400, TRAIL) + pixels(0, 0, 640, 400, "238 242 248") == 0 end
    )
  end)

  it("shows the time of a tick, and a title in any alphabet", function()
    files.write(folder .. "/s.lua", (SCENE:format(1, ""):gsub("Test", "Été, лето")))
    start()
    wait_for("told", "ticks=%d")
    move(20, 20)
    drive "click 1"
    wait_until("the times", function() return pixels(16, 62, 300, 16, "135 146 166") > 0 end)
    checks.contains(
      select(2, files.shell "LC_ALL=C.UTF-8 xdotool search --name '^Steer: ' getwindowname"),
      "Été, лето"
    )
  end)

  it("rewinds the world, the state and the input, also after an error, and previews without a trace", function()
    save(1, "state.m.x = state.ticks + 1")
    start()
    wait_for("told", "ticks=[2-9]%d;")
    drive "key a"
    wait_for("told", ";a;")
    save(2, "error 'stop'")
    wait_for("errors", "stop")
    local stopped = steady_ticks()
    drive("key --delay 1 --repeat " .. math.floor(stopped / 6) + 2 .. " Left")
    wait_for("told", "ticks=0;;nil;x=0")
    save(3, "state.m.x = state.ticks + 1; io.stderr:write('ahead ', state.ticks, '\\n')")
    wait_for("errors", "ahead 9\n")
    assert.equal(0, steady_ticks())
    wait_for("told", "weight=3 .*;x=0")
    drive "key space"
    wait_for("told", "weight=3 .*;a;")
  end)

  it("resumes after a script has filled memory through its state", function()
    if LOVE_MODULE then
      files.write(folder .. "/status", "0")
      return pending "LÖVE has no memory limit"
    end
    save(1, "while true do state.list = { state.list } end")
    start "--memory-limit 20 --time-limit 60"
    wait_for("errors", jit and "not enough memory" or "^s.lua:12: not enough memory")
    save(2, "state.list = nil; state.text = ('x'):rep(1e5)")
    wait_for("told", "weight=2 .* ticks=[1-9]")
  end)

  it("opens on a broken scene, and starts it on the first good save", function()
    save "= 1"
    start()
    wait_for("errors", "^s.lua:1:")
    save(1)
    wait_for("told", "weight=1")
  end)

  it("gives input in world units, pauses, steps and restarts", function()
    save(1)
    start()
    checks.contains(select(2, files.shell "xdotool search --name '^Steer: ' getwindowname"), "Test %s")
    drive "key a click 1"
    wait_for("told", ";a1;%(50, 25%)")
    drive "key space"
    local paused = steady_ticks()
    drive "key period"
    wait_for("told", "ticks=" .. paused + 1 .. ";")
    drive "key r"
    wait_for("told", "ticks=0;")
  end)
end)
