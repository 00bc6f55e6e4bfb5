-- The workbench's pixels and manners in real LÖVE. Arguments: the player, a folder to work in, and the scenes.
local host = require "steer.love" -- before `steer`, so that Lua must find it in that file
local steer, graphics = require "steer", love.graphics
local player, work = arg[2], arg[3]
local TICKS = 120

local function rendered(draw)
  local canvas = graphics.newCanvas()
  canvas:renderTo(draw)
  return canvas:newImageData()
end

local function count(image, test)
  local found = 0
  image:mapPixel(function(x, y, r, g, b, a)
    found = found + (test(r, g, b, x, y) and 1 or 0)
    return r, g, b, a
  end)
  return found
end

local function scene_file(source)
  local file = assert(io.open(work .. "/scene.lua", "wb"))
  file:write(source)
  file:close()
  return work .. "/scene.lua"
end

-- The share of squares of 10 pixels whose mean colors differ, since only the player smooths all edges.
local function difference(a, b)
  local differing = 0
  for square = 0, 80 * 45 - 1 do
    local red, green, blue = 0, 0, 0
    for pixel = 0, 99 do
      local x, y = square % 80 * 10 + pixel % 10, math.floor(square / 80) * 10 + math.floor(pixel / 10)
      local r, g, bl = a:getPixel(x, y)
      local other_r, other_g, other_b = b:getPixel(x, y)
      red, green, blue = red + r - other_r, green + g - other_g, blue + bl - other_b
    end
    differing = differing + (math.max(math.abs(red), math.abs(green), math.abs(blue)) > 8 and 1 or 0)
  end
  return differing / (80 * 45)
end

local function like_the_player(path)
  local command = "'%s' '%s' --headless --time-limit 60 --ticks %d --hash --size 800x450 --screenshot '%s/a.png'"
  local pipe = io.popen(command:format(player, path, TICKS, work))
  local hash = pipe:read "*l"
  pipe:close()
  local bench = host.run(path, { visible = false, time_limit = 0 })
  for _ = 1, TICKS do
    love.update(1 / 60)
  end
  bench.paused = true
  love.update(0)
  local file = assert(io.open(work .. "/a.png", "rb"))
  local expected = love.image.newImageData(love.filesystem.newFileData(file:read "*a", "a.png"))
  file:close()
  local share = difference(rendered(love.draw), expected)
  print(("%s: %s, %.1f%% of the picture differs"):format(path:match "[^/]*$", bench.world:hash(), 100 * share))
  assert(not bench.live.error, bench.live.error)
  assert(bench.world:hash() == hash, "the player's hash is " .. tostring(hash))
  assert(share < 0.02)
end

local cases = {}

function cases.shapes()
  like_the_player(scene_file [[return { world = { size = { 800, 450 } }, update = function() end,
    setup = function(world)
      world:tiles { cell = 2, rows = ((("#"):rep(15) .. ("."):rep(25)):rep(5) .. "\n"):rep(50) }
      world:polygon { { 450, 20 }, { 780, 20 }, { 780, 200 }, { 700, 200 }, { 700, 60 }, { 600, 170 }, { 450, 200 } }
    end,
    draw = function(world, _, draw)
      draw.obstacles(world, { ["#"] = "orange" })
      draw.polygon({ { 200, 130 }, { 290, 430 }, { 50, 240 }, { 350, 240 }, { 110, 430 } }, "#ffff0080", true)
      draw.polygon({ { 400, 250 }, { 900, 440 }, { 900, 250 }, { 400, 440 } }, "green", true)
      draw.text({ 380, 220 }, "Été, e\204\129te\204\129, caf\233, \237\160\128 100%s")
    end }]])
end

function cases.batches()
  for _, def in ipairs { "radius = 1", "radius = 5", "radius = 5, solid = true" } do
    host.run(
      scene_file(([[return { world = { size = { 800, 450 } }, update = function() end,
      setup = function(world) world:group { count = 10000, %s } end }]]):format(def)),
      { time_limit = 0 }
    )
    local before, calls = graphics.getStats().drawcalls, nil
    local image = rendered(function()
      love.draw()
      calls = graphics.getStats().drawcalls - before
    end)
    assert(calls <= 6, calls .. " calls")
    assert(count(image, function(r, _, b) return b > r + 0.2 end) > 8000)
  end
end

local function open_game()
  local live = steer.live(scene_file [[local A = 1 return {
    setup = function(world, state) state.m = world:mover { position = { 30, 10 } } world:tiles { cell = 10, origin = { 50, 0 }, rows = { "#" } } end,
    update = function(world, state, dt) state.m:seek { 0, 0 } world:update(dt) end }]])
  local bench = host.workbench(live)
  bench:handle("keypressed", "tab")
  bench:pick(live.state.m)
  bench:update(1 / 60)
  return bench
end

function cases.manners()
  local function snapshot()
    local facts = { graphics.getStackDepth(), graphics.transformPoint(3, 4) }
    for name in
      (
        "Color BackgroundColor Font Shader Scissor BlendMode ColorMask LineWidth LineStyle LineJoin PointSize"
        .. " Canvas StencilTest DepthMode MeshCullMode DefaultFilter"
      ):gmatch "%S+"
    do
      for _, value in ipairs { graphics["get" .. name]() } do
        facts[#facts + 1] = value
      end
    end
    facts[#facts + 1], facts[#facts + 2], facts[#facts + 3] =
      graphics.isWireframe(), love.keyboard.hasKeyRepeat(), jit.status()
    facts[#facts + 1], facts[#facts + 2] = love.window.getTitle(), debug.gethook() or false
    local named = {}
    for i, fact in ipairs(facts) do
      named[i] = tostring(fact)
    end
    for _, holder in ipairs { _G, love, graphics, love.filesystem } do
      for name, value in pairs(holder) do
        named[#named + 1] = name .. "=" .. tostring(value)
      end
    end
    table.sort(named)
    return table.concat(named, " ")
  end
  local plain = rendered(function() open_game():draw() end)
  local odd = rendered(function()
    graphics.push "all"
    graphics.setColor(1, 0, 0, 0.5)
    graphics.setShader(graphics.newShader "vec4 effect(vec4 c, Image t, vec2 u, vec2 p) { return vec4(0.0); }")
    graphics.setScissor(1, 2, 3, 4)
    graphics.setBlendMode("multiply", "premultiplied")
    graphics.setColorMask(true, false, false, true)
    graphics.setWireframe(true)
    graphics.setMeshCullMode "back"
    graphics.setNewFont(40)
    graphics.rotate(1)
    local before = snapshot()
    local bench = open_game()
    bench:draw()
    assert(snapshot() == before, "it changed the game's state")
    graphics.pop()
  end)
  assert(count(plain, function(r) return r > 0.5 end) > 1000)
  assert(plain:getString() == odd:getString(), "the game's state changed it")
end

function cases.cameras()
  for _, camera in ipairs {
    love.math.newTransform(400, 300, 0, 3, 3),
    love.math.newTransform(400, 300, 0.7, 3, 3),
    love.math.newTransform(400, 300, 0, 4, -2),
  } do
    local bench = open_game()
    local image = rendered(function()
      bench:draw_scene(camera)
      bench:draw(camera)
    end)
    local tile = count(image, function(r, g, b, x, y)
      x, y = camera:inverseTransformPoint(x + 0.5, y + 0.5)
      return x > 50
        and x < 60
        and y > 0
        and y < 10
        and math.abs(r * 255 - 0x36) + math.abs(b * 255 - 0x5E) < 2
        and g > 0
    end)
    local ring = count(
      image,
      function(r, g, b, x, y)
        return math.abs(steer.vec(camera:inverseTransformPoint(x + 0.5, y + 0.5)):distance { 30, 10 } - 9.4) < 0.5
          and math.min(r, g, b) > 0.8
      end
    )
    assert(tile > 600 and ring > 100, tile .. " pixels of the tile, " .. ring .. " of the ring")
  end
end

for i = 4, #arg do
  like_the_player(arg[i])
end
for _, name in ipairs { "shapes", "batches", "cameras", "manners" } do
  cases[name]()
  print(name)
end
print "drawing passed"
os.exit(0)
