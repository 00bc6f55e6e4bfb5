-- The player in a page: its one file is the editor's text. web/src/messages.ts has what the two say to each other.
local part, host = ...
local limits = part "limits"
local steer, workbench, touch = require "steer", part "workbench", part "touch"

local SECONDS, MEGABYTES = 2, 512

---@type workbench.Stage
local stage
local file = { path = "", text = "", revision = 0 }
local screen = { width = 1280, height = 720, density = 1 }

-- luacheck: push ignore 122
rawset(os, "exit", function() error("a scene in a page cannot exit", 2) end)
package.searchers = { package.searchers[1], function() return "a scene in a page is one file" end }
-- luacheck: pop

limits.set(SECONDS, MEGABYTES)

function host.size() return screen.width, screen.height, screen.density end

---@param title string
function host.set_title(title) host.post("title", title) end

--- The page shows it, so it is not printed.
---@param fault steer.Fault
---@return false
function host.on_fault(fault)
  limits.recover(fault, " (a page has " .. MEGABYTES .. " MB)")
  return false
end

--- An empty file would be taken for one that is halfway through being saved.
---@param path string
---@return string?
local function read(path) return path == file.path and (file.text == "" and " " or file.text) or nil end

---@param _ string
---@param text string
---@return true
local function write(_, text)
  file.text = text
  host.post("wrote", text, file.revision)
  return true
end

---@param name string
---@return workbench.Command
local function command(name)
  for _, candidate in ipairs(stage.commands) do
    if candidate.name == name then return candidate end
  end
  error("no command '" .. name .. "'")
end

--- What a scene prints in a preview has not happened.
---@param play workbench.Play
local function mute_asides(play)
  local aside = play.aside
  ---@param ... any
  ---@return boolean
  function play.aside(...)
    host.mute(true)
    local ran = aside(...)
    host.mute(false)
    return ran
  end
end

local messages = {}

--- Once: each scene has a player of its own.
---@param path string
---@param text string
---@param revision number
function messages.open(path, text, revision)
  file = { path = path, text = text, revision = revision }
  local play = workbench "play"(steer.live(path, { read = read, write = write }))
  stage = workbench "stage"(
    play,
    {},
    error,
    { memory = limits.for_rewind, room = limits.for_rewind, writes_at_once = true }
  )
  mute_asides(play)
  local next_scene, quit = command "next", command "quit"
  next_scene.when, next_scene.run = nil, function() host.post "next" end
  quit.help, quit.run = "editor", function() host.post "leave" end
end

--- A file must read the same twice before it is loaded, and this is the first time.
---@param text string
---@param revision number
function messages.edit(text, revision)
  file.text, file.revision = text, revision
  stage.play.live:poll()
  stage:poll(math.huge)
end

---@param width number in points
---@param height number
---@param density number
function messages.resize(width, height, density) screen = { width = width, height = height, density = density } end

---@param kind workbench.Event
---@param name string
---@param x number?
---@param y number?
function messages.event(kind, name, x, y) stage:handle(kind, name, x, y) end

---@param name string
function messages.command(name) command(name).run(stage) end

---@param ... any
function messages.finger(...) touch.finger(stage, ...) end

messages.pinch = touch.pinch

function messages.list_keys() touch.list_keys(stage.devices) end

---@param elapsed number
function messages.frame(elapsed)
  stage:update(elapsed)
  local began = host.now()
  part("status").review(stage.play.live, file.text)
  stage:render()
  host.present()
  stage.readout:add_frame(host.now() - began)
  part("status").tell(stage)
end

---@param kind string
---@param ... any
return function(kind, ...) messages[kind](...) end
