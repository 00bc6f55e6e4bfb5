-- A workbench that has a window to itself: it draws the scene, has the camera, and goes from scene to scene.
local part, host = ...
local steer, canvas, view, Bench = part "steer", part "canvas", part "view", part "bench"

local ZOOM_STEP = 1.25

---@class workbench.Stage: workbench.Bench
---@field closed boolean?
---@field package tour string[]
---@field package stop integer
---@field package open fun(path: string): workbench.Play
---@field private following boolean? the camera keeps to the picked mover
---@field private grabbed steer.Vec? the point of the world that is being dragged
---@field private title string?
local Stage = setmetatable({}, Bench)
Stage.__index = Stage

function Stage:next_scene()
  self.sliders:print_changes()
  self.stop = self.stop % #self.tour + 1
  self.play, self.paused = self.open(self.tour[self.stop]), false
  view.users, self.following, self.holding, self.scrubbing = nil, false, nil, false
  self.sliders:forget()
  self:begin_world()
end

function Stage:toggle_following()
  self.following = self.report ~= nil and not self.following
  self:notify(self.following and "following" or self.report and "not following" or "to follow a mover, pick it with f")
end

function Stage:fit_view()
  view.users, self.following = nil, false
end

function Stage:close() self.closed = true end

--- The wheel zooms about the pointer, and the middle button drags.
---@param kind workbench.Event
---@param name string
function Stage:navigate(kind, name)
  local pointer = self.pointer or { view.width / 2, view.height / 2 }
  local x, y = pointer[1], pointer[2]
  if name == "mouse3" then self.grabbed = kind == "down" and view.to_world(x, y) or nil end
  if kind == "wheel" then view.hold(view.to_world(x, y), x, y, name == "in" and ZOOM_STEP or 1 / ZOOM_STEP) end
  if kind == "move" and self.grabbed then
    view.hold(self.grabbed, x, y)
    self.following = false
  end
end

---@param exact boolean? with the movers where they are, and not on their way there
function Stage:render(exact)
  local title = self.play:title()
  if title ~= self.title then host.set_title("Steer: " .. part("text").clean(title):gsub("\n", " ")) end
  self.title = title
  canvas.set_blend(self.remembered and not exact and steer.clamp(self.owed / self.play.dt, 0, 1) or 1)
  if self.following and self.report and self.report.mover.alive then
    view.hold(steer.vec(canvas.place_of(self.report.mover)), view.width / 2, view.height / 2)
  end
  self.play:render()
  self:draw()
end

---@param play workbench.Play of the first scene
---@param tour string[] the paths of all
---@param open fun(path: string): workbench.Play
---@param settings workbench.Settings
---@return workbench.Stage
return function(play, tour, open, settings)
  local commands = part "commands"()
  for _, command in ipairs {
    { name = "next", key = "n", help = "next", when = function() return #tour > 1 end, run = Stage.next_scene },
    { name = "zoom", key = "wheel", help = "zoom" },
    { name = "pan", key = "middle button", help = "pan" },
    { name = "follow", key = "end", help = "follow", shared = true, run = Stage.toggle_following },
    { name = "fit", key = "home", help = "fit", shared = true, run = Stage.fit_view },
    { name = "quit", key = "escape", help = "quit", run = Stage.close },
  } do
    commands[#commands + 1] = command
  end
  local self = setmetatable(Bench.new(play, settings, commands), Stage) --[[@as workbench.Stage]]
  self.tour, self.stop, self.open = tour, 1, open
  return self
end
