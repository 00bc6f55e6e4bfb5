local checks, files = require "support.checks", require "support.files"

describe("the player's drawing of maps and routes", function()
  local folder
  before_each(function() folder = files.folder() end)
  after_each(function() files.remove_folder(folder) end)

  local function play(setup, draw, font)
    local scene = [[return { world = { size = { 320, 160 } },
      setup = function(world, state) %s end,
      update = function(world, _, dt) world:update(dt) end,
      draw = function(world, state, draw) %s end }]]
    files.write(folder .. "/s.lua", scene:format(setup, draw))
    local command = "cd %s && STEER_FONT=%s %s/steer s.lua --headless --ticks 1 --size 320x160 --screenshot a.png"
    return files.shell(command:format(folder, font or "", host.build))
  end

  local function picture(setup, draw)
    assert.same({ 0, "", "" }, { play(setup, draw or "draw.world()") })
    return files.read(folder .. "/a.png")
  end

  local function tile(kind) return "world:tiles { cell = 80, rows = '.x', legend = { x = { " .. kind .. " } } }" end

  it("tells kinds of tile apart", function()
    local seen = {}
    for _, kind in ipairs {
      "",
      "solid = true",
      "solid = true, tags = 'low'",
      "solid = true, tags = 'door'",
      "speed = 0.3",
      "speed = 0.7",
      "speed = 2",
      "cost = 9",
      "tags = 'lava'",
    } do
      local bytes = picture(tile(kind))
      assert.is_nil(seen[bytes], kind)
      seen[bytes] = kind
    end
  end)

  it("colors movers by a variable, as darts and as specks", function()
    for _, radius in ipairs { 1, 20 } do
      local function with(heat, colors)
        local setup = "world:variables { heat = %g }; world:mover { position = { 99, 99 }, radius = %d }"
        return picture(setup:format(heat, radius), "draw.movers(world, " .. colors .. ")")
      end
      assert(with(2, "{ 'red', 'blue', 'green' }, 'heat'") == with(0, "'blue'"))
      assert(with(9, "{ 'red', 'blue', 'green' }, 'heat'") == with(0, "'green'"))
      assert(with(0.5, "{ [0] = '#000', [1] = '#c86400' }, 'heat'") == with(0, "'#643200'"))
    end
    checks.contains(select(3, play("", "draw.movers(world, { 'red' }, 'haet')")), "no variable 'haet'")
  end)

  it("colors movers by tag", function()
    for _, radius in ipairs { 1, 20 } do
      local function with(tags, call)
        return picture(
          ("world:mover { position = { 99, 99 }, radius = %d, tags = %s }"):format(radius, tags),
          "draw." .. call
        )
      end
      local blue = with("nil", "movers(world, 'blue')")
      assert(blue == with("'b'", "movers(world, { a = 'green', b = 'blue' })"))
      assert(blue == with("{ 'c', 'b', 'a' }", "movers(world, { b = 'blue', c = 'green' })"))
      assert(blue == with("'z'", "movers(world, { 'blue', a = 'green' })"))
      assert(blue == with("'b'", "world(world, { b = 'blue', ['#'] = 'unused' })"))
      assert(with("'z'", "movers()") == with("'z'", "movers(world, { a = 'green' })"))
    end
    checks.contains(select(3, play("", "draw.movers(world, { [0] = 'red' })")), "need the name of a variable")
  end)

  it("draws sight where `sees` is true", function()
    local setup =
      [[world:circle({ 150, 70 }, 12) world:box(120, 110, 60, 6) world:wall({ 100, 30 }, { 100, 70 }, { tags = "low" })
      state.m = world:mover { position = { 60, 80 }, heading = 0.2 }]]
    local world, state = require("steer").world(), {}
    assert((loadstring or load)("local world, state = ... " .. setup))(world, state)
    for text, options in pairs {
      ["{ range = 200, fov = 1.5, ignores = 'low' }"] = { range = 200, fov = 1.5, ignores = "low" },
      ["nil"] = {},
    } do
      picture(setup, "draw.sight(state.m, " .. text .. ", '#ff0000fe')")
      local pixels, wrong, seen = select(2, files.shell("pngtopnm " .. folder .. "/a.png")):sub(-3 * 320 * 160), 0, 0
      for i = 0, 320 * 160 - 1 do
        local sees = state.m:sees({ i % 320 + 0.5, math.floor(i / 320) + 0.5 }, options)
        seen, wrong = seen + (sees and 1 or 0), wrong + (sees == (pixels:byte(3 * i + 1) > 128) and 0 or 1)
      end
      checks.below(seen / 25, wrong, text)
    end
    checks.contains(select(3, play(setup, "draw.sight(state.m, { rnage = 9 })")), "did you mean 'range'")
  end)

  it("colors tiles by value before tag, and obstacles by tag", function()
    local lava, plain = tile "tags = 'lava'", "draw.world()"
    local red = picture(lava, "draw.world(world, { x = 'red' })")
    assert.is_true(red ~= picture(lava, plain))
    assert.is_true(red == picture(lava, "draw.obstacles(nil, { lava = 'red' })"))
    assert.is_true(red == picture(lava, "draw.world(world, { x = 'red', lava = 'blue' })"))
    for _, shape in ipairs { "box(9, 9, 50, 50", "circle({ 50, 50 }, 20", "wall({ 9, 9 }, { 90, 50 }" } do
      local setup = "world:" .. shape .. ", { tags = 'lava' })"
      assert.is_true(picture(setup, plain) ~= picture(setup, "draw.world(world, { lava = 'red' })"), shape)
    end
  end)

  it("tells areas from obstacles and from each other, and colors them as it does tiles", function()
    local seen = { [picture ""] = "nothing" }
    for _, kind in ipairs { "", "solid = false", "speed = 0.3", "speed = 2", "cost = 9", "solid = false, tags = 'a'" } do
      for _, shape in ipairs { "circle({ 50, 50 }, 30", "box(9, 9, 50, 50", "polygon({ { 9, 9 }, { 90, 9 }, { 9, 90 } }" } do
        local bytes = picture(("world:%s, { %s })"):format(shape, kind))
        assert.is_nil(seen[bytes], shape .. kind)
        seen[bytes] = kind
      end
    end
    local inside = "draw.camera({ 120, 40 }, 20) draw.world(world, %s)"
    for kind, palette in pairs { ["speed = 0.3"] = "{}", ["tags = 'lava'"] = "{ lava = 'red' }" } do
      local area = "world:box(80, 0, 80, 80, { solid = false, " .. kind .. " })"
      assert.is_true(picture(area, inside:format(palette)) == picture(tile(kind), inside:format(palette)), kind)
    end
  end)

  it("draws areas and links of any size at any zoom", function()
    local setup = [[world:circle({ 0, 1e8 }, 1e8, { cost = 2 }) world:box(-1e8, 0, 2e8, 1e8, { speed = 2 })
      world:circle({ 9, 9 }, 1e-3, { cost = 2 }) world:link({ -1e8, -9 }, { 1e8, 9 }) world:link({ 0, 0 }, { 1e-3, 0 })]]
    for _, zoom in ipairs { 0.07, 1, 4000 } do
      local show = ("draw.camera({ 0, 0 }, %g) draw.world()"):format(zoom)
      assert.is_true(picture(setup, show) ~= picture("", show))
    end
  end)

  it("draws an area under an obstacle, whichever was made first", function()
    local area, rock = "world:box(9, 9, 90, 90, { cost = 9 }) ", "world:circle({ 50, 50 }, 20) "
    assert.is_true(picture(area .. rock) == picture(rock .. area))
  end)

  it("shows a link, which way it goes, and whether it is open", function()
    local seen = { [picture ""] = "nothing" }
    local function link(a, b, options) return ("world:link({ %d, 80 }, { %d, 80 }, { %s })"):format(a, b, options) end
    for _, setup in ipairs {
      link(40, 280, ""),
      link(40, 280, "one_way = true"),
      link(280, 40, "one_way = true"),
      link(40, 280, "open = false"),
      link(40, 41, ""),
    } do
      local bytes = picture(setup)
      assert.is_nil(seen[bytes], setup)
      seen[bytes] = setup
    end
    local stairs = link(40, 280, "needs = 'legs'")
    local red = picture(stairs, "draw.world(world, { link = 'red' })")
    assert.is_nil(seen[red])
    assert.is_true(red == picture(stairs, "draw.world(world, { link = 'blue', legs = 'red' })"))
    assert.is_true(picture "" == picture(stairs, "draw.world(world, { link = '#00000000' })"))
  end)

  it("rings a mover that is on a link, and not one that stands at its end", function()
    local setup = [[world:link({ 40, 80 }, { 280, 80 }, { time = math.huge })
      local m = world:mover { position = { 40, 80 }, radius = 20 }
      for _ = 1, 9 do m:steer(m:go_to { %d, 80 }) world:update(1 / 60) end
      assert(%s m.link)]]
    local links_alone = picture(setup:match "^[^\n]*", "draw.obstacles()")
    assert.is_true(links_alone == picture(setup:format(40, "not"), "draw.obstacles()"))
    assert.is_true(links_alone ~= picture(setup:format(300, ""), "draw.obstacles()"))
  end)

  it("draws a field where it has a way, and follows a change within six frames", function()
    local field, show = "state.field = world:flow_field { 20, 20 } ", "draw.field(state.field) "
    local before = picture(field, show)
    assert.is_true(before ~= picture(field, ""))
    local gone = "local rock = world:circle({ 9, 9 }, 5) state.field = world:flow_field(rock) rock:remove()"
    assert.is_true(picture(gone, show) == picture(gone, ""))
    local unseen = "draw.field(state.field, '#00000000') "
    local moved = unseen .. "state.field.goal = { 20, 20 } " .. unseen:rep(5) .. show
    assert.is_true(before == picture("state.field = world:flow_field { 300, 100 }", moved))
  end)

  it("names a wrong field, palette or color", function()
    for call, cause in pairs {
      ["draw.field(world)"] = "'field' must be a FlowField, got World",
      ["draw.world(world, 'red')"] = "'palette' must be a table",
      ["draw.world(world, { x = 'mauve' })"] = "unknown color 'mauve'",
    } do
      local status, _, errors = play(tile "", call)
      assert.equal(1, status)
      checks.contains(errors, "s.lua:4: ")
      checks.contains(errors, cause)
    end
  end)

  it("draws every obstacle that reaches into the view, in order, as a shape of its own would be", function()
    local ground = "world:box(-900, -900, 2000, 2000, { tags = 'a' }) "
    local shapes = "world:circle({ -20, 80 }, 40) world:wall({ 100, -90 }, { 300, 400 }) world:box(310, 150, 90, 90) "
    local far = "for i = 1, 500 do world:box(1200 + i, i, 9, 9) end "
    local show, seen = "draw.world(world, { a = '#402020' })", {}
    assert.is_true(picture(ground .. shapes, show) == picture(ground .. far .. shapes, show))
    assert.is_true(picture(shapes .. ground, show) == picture(ground, show))
    for _, setup in ipairs { "", ground, shapes:match "(.-%) )(.-%) )(.*)" } do
      assert.is_nil(seen[picture(setup, show)], setup)
      seen[picture(setup, show)] = true
    end
  end)

  it("draws in points after `screen`, wherever the camera is", function()
    local score =
      "local w, h = draw.screen() draw.rect(w - 30, h - 30, 20, 20, 'red', true) draw.text({ 9, 9 }, 'a\\nb')"
    local plain = "draw.rect(290, 130, 20, 20, 'red', true) draw.text({ 9, 9 }, 'a\\nb')"
    assert.is_true(picture("", "draw.camera({ 160, 80 }, 7) " .. score) == picture("", plain))
  end)

  it("draws small tiles where their rectangles would be", function()
    local map = [[local map = world:tiles { cell = 0.25, rows = (("."):rep(1280) .. "\n"):rep(640) }
      map:fill(401, 201, 400, 40, "#")]]
    local large = "world:tiles { cell = 10, origin = { 100, 50 }, rows = { '##########' } }"
    assert.is_true(picture(map) == picture(large))
  end)

  it("writes accents and Cyrillic, in UTF-8 or Latin-1, and falls back on ASCII", function()
    local function written(words) return picture("", "draw.text({ 9, 9 }, '" .. words .. "')") end
    local seen = {}
    for _, words in ipairs { "?", "e", "é", "è", "Ж", "Я", "e\204\129e" } do
      assert.is_nil(seen[written(words)], words)
      seen[written(words)] = true
    end
    assert.is_true(written "caf\233" == written "café")
    assert.is_true(written "E\204\129te\204\129 и\204\134x" == written "Été йx")
    assert.is_true(written "a\239\184\143\210\131b" == written "ab") -- marks that the font lacks take no room
    -- One with no letter of its own is on the letter before, and nowhere else.
    local covered = "draw.text({ 9, 9 }, '%s') draw.rect(8, 0, 10, 40, 'red', true)"
    assert.is_true(written "q\204\129x" ~= written "qx")
    assert.is_true(picture("", covered:format "q\204\129x") == picture("", covered:format "qx"))
    local plain = {}
    for i, words in ipairs { "a?", "aЖ", "b?" } do
      local status, _, errors = play("", "draw.text({ 9, 9 }, '" .. words .. "')", "s.lua")
      assert.equal(0, status)
      checks.contains(errors, "cannot use STEER_FONT 's.lua'")
      plain[i] = files.read(folder .. "/a.png")
    end
    assert.same({ true, false }, { plain[1] == plain[2], plain[1] == plain[3] })
  end)
end)

describe("the forces overlay", function()
  local steer = require "steer"

  -- Returns the labels' boxes by their text, the number of wide lines, and the ends of each.
  local function overlay_of(world)
    local labels, lines, parts, box = {}, {}, { steer = steer }, nil
    local canvas = setmetatable({
      place_of = function(mover) return mover:xy() end,
      line = function(...) lines[#lines + 1] = select(6, ...) == 2 and { ... } or nil end,
      box = function(...) box = { ... } end,
      text = function(_, _, text)
        labels[#labels + 1], box.text = box, text
      end,
    }, {
      __index = function()
        return function() end
      end,
    })
    parts.canvas = canvas -- and the host too
    local function part(name)
      parts[name] = parts[name] or assert(loadfile("src/workbench/lua/" .. name .. ".lua"))(part, canvas)
      return parts[name]
    end
    part("overlay").draw(world, world:report(), { arrow = function() end })
    return labels, #lines, lines
  end

  local function names_of(labels)
    local names = {}
    for _, label in ipairs(labels) do
      names[label.text] = label
    end
    return names
  end

  it("draws each leg of a route, and labels it once", function()
    local world = steer.world()
    world:box(100, 50, 40, 100)
    local mover = world:mover { position = { 0, 100 } }
    world:watch(mover)
    mover:steer(mover:go_to { 240, 100 })
    world:update(1 / 60)
    local labels, lines = overlay_of(world)
    local routes = 0
    for _, label in ipairs(labels) do
      routes = routes + (label.text == "route" and 1 or 0)
    end
    assert.same({ 3, 1 }, { lines, routes })
  end)

  it("follows a route through each link to the goal, before the first and on it", function()
    local world = steer.world()
    world:link({ 100, 100 }, { 500, 100 }, { time = 1 })
    world:link({ 500, 200 }, { 900, 200 })
    local mover = world:mover { position = { 50, 100 } }
    world:watch(mover)
    for _, ticks in ipairs { 1, 45 } do
      for _ = 1, ticks do
        mover:steer(mover:go_to { 900, 300 })
        world:update(1 / 60)
      end
      assert.equal(ticks > 1, mover.link ~= nil)
      local labels, _, lines = overlay_of(world)
      local lengths = {}
      for _, line in ipairs(lines) do
        local from, to = steer.vec(line[1], line[2]), steer.vec(line[3], line[4])
        local where = from.x == to.x and "x=" .. math.floor(from.x) or "y=" .. math.floor(from.y + 0.5)
        if to.x > 100 then lengths[where] = (lengths[where] or 0) + from:distance(to) end
      end
      -- Links are dashed, so half of each is drawn.
      checks.below(1, math.abs(lengths["y=100"] - (500 - math.max(mover.x, 100)) / 2))
      checks.below(1, math.abs(lengths["y=200"] - 200))
      assert.same({ 100, 100 }, { lengths["x=500"], lengths["x=900"] })
      assert.truthy(names_of(labels).goal)
      assert.equal(not mover.link, names_of(labels)["net 100%"] ~= nil)
    end
  end)

  it("names the goal that a mover chose, and the rims of its range", function()
    local world = steer.world()
    world:circle({ 900, 300 }, 20, { tags = "mine" })
    world:box(1200, 600, 20, 20, { tags = "mine" })
    local mover = world:mover { position = { 400, 300 } }
    world:watch(mover)
    mover:steer(mover:go_to("mine", { within = 250, beyond = 150 }))
    world:update(1 / 60)
    local names = names_of((overlay_of(world)))
    for name, at in pairs { goal = { 900, 274 }, within = { 400, 550 }, beyond = { 400, 450 } } do
      local box = names[name]
      checks.below(40, steer.vec(box[1] + box[3], box[2] + box[4]):distance(steer.vec(at) * 2) / 2, name)
    end
  end)

  it("takes no variable of a script's for a goal, a link or costs", function()
    local world = steer.world()
    world:variables { goal = 3, link = 1, costs = 2, waypoint = 4 }
    world:link({ 100, 100 }, { 500, 100 })
    local mover = world:mover { position = { 50, 100 } }
    world:watch(mover)
    mover:steer(mover:go_to { 600, 100 })
    world:update(1 / 60)
    local names = names_of((overlay_of(world)))
    assert.same({ true, false }, { names.link ~= nil, names.goal ~= nil })
  end)

  it("keeps labels on the canvas, and clear of each other and of the mover", function()
    for _, at in ipairs { { 600, 300 }, { 3, 4 }, { 1278, 700 } } do
      local world = steer.world()
      local group = world:group { count = 1, position = at }
      local mix = group:wander() * 0.05
      for i = 1, 9 do
        mix = mix + group:seek { 640, 360 + i } * (i / 50)
      end
      world:watch(group[1])
      group:steer(mix)
      local labels = overlay_of(world)
      checks.above(9, #labels)
      labels[0] = { at[1] - 30, at[2] - 30, at[1] + 30, at[2] + 30 }
      for i, a in ipairs(labels) do
        assert.is_true(a[1] >= 0 and a[2] >= 0 and a[3] <= 1280 and a[4] <= 720)
        for k = 0, i - 1 do
          local b = labels[k]
          assert.is_true(a[3] <= b[1] or b[3] <= a[1] or a[4] <= b[2] or b[4] <= a[2], a.text)
        end
      end
    end
  end)
end)
