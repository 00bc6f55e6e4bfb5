-- The command line.
local options = {}

---@class player.Options
---@field scene string?
---@field headless boolean?
---@field ticks integer?
---@field seed integer?
---@field threads integer?
---@field size integer[]?
---@field screenshot string?
---@field record string?
---@field trace string?
---@field hash boolean?
---@field skip integer?
---@field watch integer?
---@field new string?
---@field time_limit number
---@field memory_limit number

---@param least number
---@param most number
---@param whole boolean
---@return fun(text: string): number?, string
local function number(least, most, whole)
  return function(text)
    local value = tonumber(text)
    local fits = value and value >= least and value <= most and (not whole or value % 1 == 0)
    return fits and (whole and math.floor(value) or value) or nil,
      ("a %snumber from %.0f to %.0f"):format(whole and "whole " or "", least, most)
  end
end

local function path(text) return text ~= "" and not text:find "^%-%-" and text or nil, "a path" end

local function size(text)
  local width, height = text:match "^(%d+)x(%d+)$"
  local side = number(16, 4096, true)
  return width and side(width) and side(height) and { side(width), (side(height)) },
    "a size such as 640x360, from 16 to 4096 each way"
end

local FLAGS = {
  { "headless", "run with no window, as fast as it can (300 ticks unless told)" },
  { "ticks", "stop after N ticks; there are 60 in a second", "N", number(0, 2 ^ 53, true) },
  { "seed", "seed the world's random numbers", "N", number(-2 ^ 53, 2 ^ 53, true) },
  { "threads", "threads for the world (default: one for each core)", "N", number(1, 64, true) },
  { "size", "of the window or the picture", "WxH", size },
  { "screenshot", "write the last frame", "F.png", path },
  { "record", "write an animation", "F.gif", path },
  { "trace", "write every mover's motion at every tick", "F.csv", path },
  { "skip", "leave the first N ticks out of --record and --trace", "N", number(0, 2 ^ 53, true) },
  { "watch", "show the forces on the Nth mover", "N", number(1, 8e6, true) },
  { "hash", "print the world's final hash" },
  { "time-limit", "stop a call into the script after S seconds (default 2; 0: never)", "S", number(0, 86400, false) },
  { "memory-limit", "stop a script at MB megabytes (default 2048; 0: never)", "MB", number(0, 1e7, false) },
  { "new", "write a starter scene and editor settings, and exit", "DIR", path },
  { "version", "print the version" },
  { "help", "print this" },
}

---@param scenes string[]
---@return string
function options.help(scenes)
  local lines = {
    "Usage: steer [SCENE] [OPTIONS]",
    "",
    "Plays a scene, and reloads it on every save. SCENE is a Lua file, or one of:",
  }
  lines[#lines + 1] = "  " .. table.concat(scenes, " ") .. "\n"
  for _, flag in ipairs(FLAGS) do
    lines[#lines + 1] = ("  --%-18s %s"):format(flag[1] .. " " .. (flag[3] or ""), flag[2])
  end
  lines[#lines + 1] = "\nExit status: 0; 1 for a script's error when headless; 2 for a wrong call."
  return table.concat(lines, "\n")
end

---@param name string
---@return table?
local function find(name)
  for _, flag in ipairs(FLAGS) do
    if flag[1] == name then return flag end
  end
  return nil
end

---@param words string[]
---@return player.Options?, string?
function options.parse(words)
  local chosen, i = { time_limit = 2, memory_limit = 2048 }, 1
  while words[i] do
    local word = words[i] == "-h" and "--help" or words[i]
    local name, value = word:match "^%-%-([^=]*)=(.*)$"
    local flag = find(name or word:match "^%-%-(.*)$")
    if flag and flag[4] then
      if not value then
        i, value = i + 1, words[i + 1]
      end
      local parsed, wanted = flag[4](value or "")
      if not parsed then
        return nil, ("--%s needs %s%s"):format(flag[1], wanted, value and ", got '" .. value .. "'" or "")
      end
      chosen[flag[1]:gsub("-", "_")] = parsed
    elseif flag then
      if value then return nil, "--" .. flag[1] .. " takes no value" end
      chosen[flag[1]] = true
    elseif word:find "^%-" then
      return nil, "unknown option '" .. word .. "'"
    elseif chosen.scene then
      return nil, "one scene at a time: got '" .. chosen.scene .. "' and '" .. word .. "'"
    else
      chosen.scene = word
    end
    i = i + 1
  end
  return chosen
end

return options
