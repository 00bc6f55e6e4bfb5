local steer, support = require "steer", require "support"
local fs, scene, read, put = love.filesystem, support.scene, support.read, support.put
local source, save, love_write = fs.getSource(), fs.getSaveDirectory(), fs.write
local cases = {}

local function case(kinds, name, run) cases[#cases + 1] = { kinds = kinds, name = name, run = run } end

local function equal(expected, got) assert(expected == got, tostring(got) .. " is not " .. tostring(expected)) end

local function says(text, ...)
  for _, words in ipairs { ... } do
    assert(tostring(text):find(words, 1, true), tostring(text) .. " lacks " .. words)
  end
end

local function reloads(live) return live:poll() or live:poll() end

local function tuned(path, options)
  local live = steer.live(path, options)
  equal(nil, live.error)
  assert(live:tune("SPEED", 2))
  return live
end

local function writes(live, file, from)
  equal(nil, live.warning)
  assert(live:write())
  equal(love_write, fs.write)
  equal(scene(2, from), read(file))
  equal(false, reloads(live))
  put(file, scene(3, from))
  assert(reloads(live))
  equal(3, live.scene.speed)
end

local function refuses(live, ...)
  local ok, why = live:write()
  equal(false, ok)
  says(why, ...)
  equal(love_write, fs.write)
  equal(false, reloads(live))
  equal(2, live.scene.speed)
  equal(1, live:constants()[1].saved)
end

local function wrapped_read(path) return fs.read(path) end

local function by_file_object(path, bytes)
  fs.createDirectory(path:match "^(.*)/" or "")
  local file = assert(fs.newFile(path, "w"))
  return file:write(bytes) and file:close()
end

local WAYS = {
  { "no options" },
  { "LÖVE's read", { read = fs.read } },
  { "LÖVE's write", { write = fs.write } },
  { "LÖVE's read and write", { read = fs.read, write = fs.write } },
  { "a wrapped read", { read = wrapped_read, write = fs.write } },
  { "wrappers", { read = wrapped_read, write = function(path, bytes) return fs.write(path, bytes) end } },
  { "a wrapper that hides failure", { read = fs.read, write = function(...) return fs.write(...) or true end } },
  { "a File object", { read = wrapped_read, write = by_file_object } },
}

for _, way in ipairs(WAYS) do
  local with, options = ", with " .. way[1], way[2]
  for _, path in ipairs { "herd.lua", "scènes/à part.lua" } do
    local file = source .. "/" .. path

    case("folder inside appended", "writes the source of " .. path .. with, function()
      put(file, scene(1, "game"))
      writes(tuned(path, options), file, "game")
      equal("", support.saved_files())
    end)

    case("archive fused", "names the archive of " .. path .. with, function()
      refuses(tuned(path, options), "archive " .. source, "source folder")
      equal("", support.saved_files())
    end)

    case("folder archive fused", "reports a copy that hides " .. path .. with, function()
      assert(by_file_object(path, scene(1, "copy")))
      local live = tuned(path, options)
      says(live.warning, save .. "/" .. path, "delete")
      refuses(live, save .. "/" .. path, "delete")
      equal(scene(1, "copy"), read(save .. "/" .. path))
      assert(fs.remove(path) and reloads(live))
      equal(scene(1, "game"), fs.read(path))
      equal("game", live.scene.from)
    end)
  end

  case("folder archive fused", "writes a mod in the save folder" .. with, function()
    assert(fs.write("erd.lua", scene(1, "mod"))) -- the end of a name that the game has
    writes(tuned("erd.lua", options), save .. "/erd.lua", "mod")
  end)

  case("folder", "writes in a mounted folder" .. with, function()
    assert(by_file_object("pack/mod.lua", scene(1, "pack")) and fs.mount("pack", "mods/first"))
    writes(tuned("mods/first/mod.lua", options), save .. "/pack/mod.lua", "pack")
    equal(save .. "/pack/mod.lua\n", support.saved_files())
    assert(fs.unmount "pack")
  end)

  case("fused", "writes beside a fused game" .. with, function()
    local base = fs.getSourceBaseDirectory()
    put(base .. "/loose.lua", scene(1, "loose"))
    assert(fs.mount(base, "beside"))
    writes(tuned("beside/loose.lua", options), base .. "/loose.lua", "loose")
    equal("", support.saved_files())
    assert(fs.unmount(base))
  end)

  case("folder", "names a mounted archive" .. with, function()
    local zip = read(source .. "/../game.love")
    assert(fs.write("pack.zip", zip) and fs.mount("pack.zip", "zipped"))
    assert(fs.mount(fs.newFileData(zip, "memory.zip"), "held"))
    refuses(tuned("zipped/herd.lua", options), "archive " .. save .. "/pack.zip", "as a folder")
    refuses(tuned("held/herd.lua", options), "archive memory.zip")
    equal(save .. "/pack.zip\n", support.saved_files())
    assert(fs.unmount "pack.zip" and fs.unmount "memory.zip")
  end)
end

case("appended", "leaves alone a copy that hides nothing", function()
  put(source .. "/herd.lua", scene(1, "game"))
  assert(fs.write("herd.lua", scene(1, "copy")))
  fs.setIdentity(fs.getIdentity(), true)
  writes(tuned("herd.lua", { read = fs.read, write = by_file_object }), source .. "/herd.lua", "game")
  equal(scene(1, "copy"), read(save .. "/herd.lua"))
end)

case("folder", "reports a copy that hides a module", function()
  put(source .. "/user.lua", "require 'herd' " .. scene(1, "game"))
  assert(fs.write("herd.lua", "return {}"))
  says(steer.live("user.lua").warning, save .. "/herd.lua")
end)

case("folder", "does not guess between two files in a mounted folder", function()
  assert(by_file_object("pack/mod.lua", scene(1, "pack")) and by_file_object("pack/twin/mod.lua", scene(1, "pack")))
  assert(fs.mount("pack", "twin"))
  refuses(tuned "twin/mod.lua", "mounted folder " .. save .. "/pack")
  assert(fs.unmount "pack")
end)

case("folder", "follows wrappers that change the path", function()
  local file = source .. "/scènes/à part.lua"
  put(file, scene(1, "game"))
  local live = tuned("à part.lua", {
    read = function(path) return fs.read("scènes/" .. path) end,
    write = function(path, bytes) return fs.write("scènes/" .. path, bytes) end,
  })
  writes(live, file, "game")
  equal("", support.saved_files())
end)

case("folder", "takes back a copy that is not the scene as tuned", function()
  local function write(path, bytes) return fs.write(path, "-- tuned\n" .. bytes) end
  refuses(tuned("herd.lua", { read = fs.read, write = write }), "would hide")
  equal("", support.saved_files())
end)

case("folder archive", "trusts a write that goes elsewhere, and keeps its other files", function()
  local written
  local function write(_, bytes)
    written = bytes
    return fs.write("log.txt", bytes)
  end
  assert(tuned("herd.lua", { read = fs.read, write = write }):write())
  equal(scene(2, "game"), written)
  equal(written, read(save .. "/log.txt"))
  equal(scene(1, "game"), fs.read "herd.lua")
  refuses(tuned("herd.lua", { read = fs.read, write = function() error "no network" end }), "no network")
end)

case("folder", "needs a write for a read of something else", function()
  assert(fs.write("herd.lua", scene(1, "copy")))
  local live = tuned("herd.lua", { read = function() return scene(1, "memory") end })
  equal(nil, live.warning)
  refuses(live, "needs 'write' as well")
end)

case("folder archive", "takes the system's paths", function()
  for _, path in ipairs { "loose.lua", "./herd.lua", "../ailleurs/herd.lua", fs.getWorkingDirectory() .. "/herd.lua" } do
    put(path, scene(1, "outside"))
    writes(tuned(path), path, "outside")
  end
  equal(scene(1, "game"), fs.read "herd.lua")
end)

case("folder", "prefers the game's file, even while an editor has it away", function()
  put("herd.lua", scene(1, "outside"))
  put(source .. "/herd.lua", scene(1, "game"))
  local live = tuned "herd.lua"
  writes(live, source .. "/herd.lua", "game")
  assert(os.remove(source .. "/herd.lua"))
  equal(false, reloads(live))
  equal(scene(1, "outside"), read "herd.lua")
end)

case("folder", "takes modules from where the scene is", function()
  put("herd.lua", scene(1, "outside"))
  put("loose.lua", "return require 'herd'")
  equal("outside", steer.live("loose.lua").scene.from)
end)

case("folder", "reads the file that a lone write of the user's replaces", function()
  put("herd.lua", scene(1, "outside"))
  local function write(path, bytes)
    put(path, bytes)
    return true
  end
  writes(tuned("herd.lua", { write = write }), "herd.lua", "outside")
end)

case("folder", "finds a scene that is made later", function()
  local live = steer.live "late.lua"
  put(source .. "/late.lua", scene(1, "game"))
  assert(reloads(live))
end)

case("folder", "is plain Lua under any other 'love'", function()
  local real, found = love, {}
  put("herd.lua", scene(1, "outside"))
  local strict = setmetatable({}, { __index = error })
  for i, other in ipairs { 5, {}, strict, { filesystem = true }, { filesystem = { read = fs.read } } } do
    love = other
    found[i] = select(2, pcall(function() return steer.live("herd.lua").scene.from end))
  end
  love = real
  equal(("outside"):rep(5), table.concat(found))
end)

return cases
