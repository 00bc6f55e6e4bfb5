-- Plays examples/love with real keys and a real mouse. .ci/love runs this.
local checks, files = require "support.checks", require "support.files"

local TELL = [[
local draw = love.draw
function love.draw()
  draw()
  local file = io.open("told.new", "w")
  file:write(("fear=%g paused=%s tick=%d near=%d note=%s hash=%s picked=%s;"):format(live:constants()[1].value,
    bench.paused, bench.tick, #live.world:near(dog.position, 50), live.state.note, live.world:hash(), bench.picked))
  file:close()
  os.rename("told.new", "told")
end
]]
local WOOL, KNOB, TRAIL = "24%d 24%d 2[23]%d", "238 242 248", "255 61 219"

describe("the LÖVE example", function()
  local folder
  local desktop = require "support.desktop"("^Herd$", function() return folder end)
  local wait_for, wait_until, drive, move, pixels =
    desktop.wait_for, desktop.wait_until, desktop.drive, desktop.move, desktop.pixels

  before_each(function()
    folder = files.folder()
    files.shell(
      ("mkdir %s/game && cp examples/love/* %s %s/game"):format(folder, os.getenv "STEER_LOVE_MODULE", folder)
    )
    files.write(folder .. "/game/main.lua", files.read "examples/love/main.lua" .. TELL)
    files.shell(
      ("cd %s; (XDG_DATA_HOME=$PWD/data love game >errors 2>&1; echo $? >status) >/dev/null 2>&1 &"):format(folder)
    )
    wait_for("told", "tick=%d")
    move(450, 360)
  end)

  after_each(function()
    drive "key Escape"
    assert.equal("0", wait_for("status", "%d+"))
    files.remove_folder(folder)
  end)

  it("draws sheep that keep from the dog, with the workbench over them until F1", function()
    wait_for("told", "tick=[2-9]%d%d near=0 ")
    checks.above(5000, pixels(0, 0, 1280, 720, WOOL))
    drive "key space f"
    wait_until("a trail", function() return pixels(0, 0, 1280, 720, TRAIL) > 10 end)
    drive "key F1"
    wait_until("it go", function() return pixels(0, 0, 1280, 720, TRAIL) + pixels(0, 690, 1280, 30, KNOB) == 0 end)
  end)

  it("writes a slider into the source, and goes on reloading", function()
    drive "key Tab"
    wait_until("the sliders", function() return pixels(1000, 50, 256, 12, KNOB) > 50 end)
    move(1128, 56)
    drive "click 1"
    wait_for("told", "fear=2.5 ")
    drive "key ctrl+s"
    local source = wait_for("game/herd.lua", "^.*GRAZING = 2.5, .*$")
    files.write(folder .. "/game/herd.lua", (source:gsub("world:update%(dt%)", "%0 state.note = 'new'")))
    wait_for("told", "fear=2.5 .* note=new")
    assert.same({}, files.list(folder .. "/data/love/*/*.lua"))
  end)

  it("saves, rewinds and loads", function()
    wait_for("told", "tick=%d%d%d")
    drive "key space F5"
    local hash, tick = wait_for("told", "paused=true.* hash=(%x+)"), wait_for("told", "tick=(%d+)")
    move(200, 701)
    drive "click 1"
    wait_until("the past", function() return tonumber(wait_for("told", "tick=(%d+)")) < tick / 2 end)
    assert.not_equal(hash, wait_for("told", "hash=(%x+)"))
    drive "key F9"
    wait_for("told", "hash=" .. hash)
  end)
end)
