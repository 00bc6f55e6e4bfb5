local words = table.concat(arg, " ")
require "steer" -- which LÖVE finds in the game's folder
local bench = require("steer.love").run("s.lua", { time_limit = tonumber(words:match "%-%-time%-limit (%S+)") })
if words:find "--watch 1" then bench:pick(bench.world:movers()()) end
