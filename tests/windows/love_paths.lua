-- LÖVE names a game's folder in UTF-8, which `io` cannot open here. Run beside "où ça 日本/scene.lua".
local SOURCE = "local A = 1 return { update = function() end }"
local folder = io.popen("cd"):read "*l" .. "/où ça 日本"
local function nothing() end
local function home() return folder end
rawset(_G, "love", {
  filesystem = {
    read = function() return SOURCE end,
    write = nothing,
    remove = nothing,
    getRealDirectory = home,
    getSource = home,
    getSaveDirectory = function() return "C:/saves" end,
  },
})
local live = require("steer").live "scene.lua"
assert(live:tune("A", 7))
assert(live:write())
assert(type(require("steer.love").workbench) == "function")
