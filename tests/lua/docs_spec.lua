local steer, files, scene = require "steer", require "support.files", require "support.scene"

local function sorted(set)
  local names = {}
  for name in pairs(set) do
    names[#names + 1] = name
  end
  table.sort(names)
  return names
end

-- The code spans in the first column of a page's tables.
local function documented(text, names)
  for cell in text:gmatch "\n| (`[^|]*)|" do
    for name in cell:gmatch "`([%a_][%w_]*)[^`]*`" do
      names[name] = true
    end
  end
  return names
end

describe("the exports, the editor's definitions and the reference", function()
  local world, live = steer.world(), scene.of(scene.counting(1))
  local function keys(value) return getmetatable(value).keys end
  local live_names = { error = true, fault = true, warning = true }
  for _, name in ipairs { "path", "world", "state", "scene", "halted" } do
    live_names[name] = live[name] ~= nil or nil
  end
  for name in pairs(getmetatable(live)) do
    live_names[name] = name ~= "__index" or nil
  end

  for class, exports in pairs {
    steer = steer,
    Vec = keys(steer.vec()),
    World = keys(world),
    Mover = keys(world:mover()),
    Group = keys(world:group()),
    Obstacle = keys(world:circle({ 0, 0 }, 1)),
    Path = keys(world:path { { 0, 0 } }),
    FlowField = keys(world:flow_field { 0, 0 }),
    Tiles = keys(world:tiles { cell = 1, rows = "#" }),
    Link = keys(world:link({ 9, 0 }, { 0, 9 })),
    Live = live_names,
  } do
    it("name the same things for " .. class, function()
      local real, defined = {}, {}
      for name in pairs(exports) do
        real[name] = true
      end
      local heading = class == "steer" and "steer" or "steer%." .. class
      for name in
        files.read("bindings/meta/steer.lua"):match("@class " .. heading .. "(\n.-)\n\n"):gmatch "@field ([%w_]+)"
      do
        defined[name] = true
      end
      local described = documented(files.read("docs/reference.md"):match("\n## " .. class .. "(\n.-)\n## "), {})
      if class == "Mover" or class == "Group" then
        documented(files.read("docs/behaviors.md"):gsub("\n| `style`", ""), described)
      end
      if class == "Mover" then
        real.keep_formation, described.keep_formation = nil, nil -- there only to say that it is for groups
      end
      assert.same(sorted(real), sorted(defined))
      assert.same(sorted(real), sorted(described))
    end)
  end
end)

describe("the editor's definitions and the page on LÖVE", function()
  it("name all that a workbench has", function()
    rawset(_G, "love", require "support.love"())
    finally(function() rawset(_G, "love", nil) end)
    local live, defined = scene.of(scene.counting(1)), {}
    local bench = require("steer.love").workbench(live)
    bench:pick(live.state.m)
    for name in files.read("bindings/meta/steer.lua"):match("@class steer.Workbench(\n.-)\n\n"):gmatch "@field ([%w_]+)" do
      defined[name] = true
      assert.not_nil(bench[name], name)
    end
    assert.same(
      sorted(defined),
      sorted(documented(files.read("docs/love.md"):match "\n## The workbench(\n.-)\n| option", {}))
    )
  end)
end)

-- What the pages' snippets take for granted.
local function surroundings()
  local function nothing() end
  local function place() return 3, 4 end
  local world = steer.world { size = { 800, 600 } }
  local env = { steer = steer, world = world, birds = world:group { count = 9 }, hawk = world:mover(), print = nothing }
  env.dt, env.time = 1 / 60, 0
  env.bodies =
    { { getPosition = place, getLinearVelocity = place, applyForce = function(_, x, y) assert(x and y) end } }
  env.love = require "support.love"()
  env.love.filesystem.getSourceBaseDirectory = function() return "examples" end
  return setmetatable(env, { __index = _G })
end

-- A snippet that begins with a file's name is that file, for the page's other snippets.
local function put_in_love(env, page)
  local disk = env.love.filesystem
  local function game() return "game" end
  function disk.read(path) return page:match("\n```lua\n%-%- " .. path:gsub("%p", "%%%0") .. "\n(.-)\n```") end
  disk.write, disk.remove, disk.getRealDirectory, disk.getSource, disk.getSaveDirectory =
    error, error, game, game, function() return "saves" end
  env.live = scene.of(scene.counting(1))
  rawset(_G, "love", env.love)
end

local function play(source)
  local live = scene.of(source)
  local input = { mouse = steer.vec(300, 300), down = {}, pressed = { mouse1 = true } }
  for _ = 1, 10 do
    assert(live:update(1 / 60, input))
  end
  assert(live:draw(setmetatable({}, {
    __index = function()
      return function() end
    end,
  })))
  assert(not live.scene.reload or pcall(live.scene.reload, live.world, live.state))
end

local function anchors_of(page)
  local anchors = {}
  for heading in ("\n" .. files.read(page)):gmatch "\n#+ ([^\n]+)" do
    anchors[heading:lower():gsub("[^%w%- \128-\255]", ""):gsub(" ", "-")] = true
  end
  return anchors
end

for _, page in ipairs(files.list "README.md docs/*.md") do
  describe(page, function()
    local last_scene
    for source in files.read(page):gmatch "\n```lua\n(.-)\n```" do
      last_scene = source:find "return scene$" and source or last_scene
      local whole = source:find "%f[^\n%z]function scene"
          and not source:find "return scene$"
          and last_scene:gsub("return scene$", function() return source .. "\nreturn scene" end)
        or source
      it("runs " .. source:match "[^\n]*", function()
        if whole:find "return scene$" then return play(whole) end
        local env = surroundings()
        local chunk = assert(setfenv and setfenv(assert(loadstring(source)), env) or load(source, page, "t", env))
        if page == "docs/love.md" then put_in_love(env, files.read(page)) end
        finally(function() rawset(_G, "love", nil) end)
        chunk()
        for _, callback in ipairs { env.love.update, env.love.draw } do
          callback(1 / 60)
        end
        for _, shown in ipairs(env.love.texts) do
          assert.falsy(shown.text:find "%.lua:%d", shown.text)
        end
      end)
    end

    it("links to what exists", function()
      for target in files.read(page):gmatch "%]%(([^)#]+)" do
        assert(files.shell("test -e " .. (page:match "^.*/" or "") .. target) == 0, target)
      end
      for target, anchor in files.read(page):gmatch "%]%(([^)#]*)#([^)]+)" do
        local path = target == "" and page or (page:match "^.*/" or "") .. target
        assert(anchors_of(path)[anchor], target .. "#" .. anchor)
      end
    end)
  end)
end
