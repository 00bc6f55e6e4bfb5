-- What the page shows of the scene, outside the canvas.
local _, host = ...
local status = {}

---@type steer.Fault|false?
local told = false

--- In a page there is nothing to save.
---@param live steer.Live
function status.advise(live)
  if not live.fault then return end
  live.fault.advice = live.halted and "Paused. It goes on when this is fixed." or "The scene runs on as it was."
end

---@param stage workbench.Stage
function status.tell(stage)
  local play, fault = stage.play, stage.play.live.fault
  if fault ~= told then host.post("fault", fault and fault.line or 0, fault and fault.reason or "") end
  told = fault
  host.post(
    "state",
    play.tick,
    stage:stopped() and play.world:hash() or "",
    stage.paused,
    stage.picking,
    stage.sliders.open
  )
end

return status
