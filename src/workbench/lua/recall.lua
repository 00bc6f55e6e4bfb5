-- Fills in the graphs of a mover that was not watched at the time. The scene plays again from each recorded moment,
-- the latest first. Where it cannot be run, the moments themselves give the mover's speed.
local _, host = ...

local FRAME_SECONDS, MOST_SECONDS = 0.03, 0.25 -- to begin stretches in, and for one of them

---@param play workbench.Play
---@param history workbench.History
---@param mixer workbench.Mixer
---@param attempt any
---@return integer? tick the latest that has no forces, and has not been tried in this way
local function latest_gap(play, history, mixer, attempt)
  for tick = play.tick, math.max(play.tick - mixer.ticks, (history:span())) + 1, -1 do
    local sample = mixer.samples[tick]
    if not (sample and (sample.net or sample.attempt == attempt)) then return tick end
  end
  return nil
end

---@param play workbench.Play
---@param history workbench.History
---@param mixer workbench.Mixer
---@param can_run boolean
return function(play, history, mixer, can_run)
  local live, began = play.live, host.now()
  local attempt = can_run and live.version or "speed"
  local gap = latest_gap(play, history, mixer, attempt)
  if not gap then return end
  mixer:record_speed(play.tick)
  play:aside(function(journal)
    repeat
      local moment = history:nearest(gap - 1, -1) --[[@as workbench.Moment]]
      history:visit(moment, journal)
      mixer:record_speed(moment.tick)
      mixer:apply()
      local runs = can_run and mixer.failed ~= attempt
      for tick = moment.tick + 1, gap do
        local input = history.inputs[tick]
        runs = runs and input and host.now() - began < MOST_SECONDS and live:update(play.dt, input:lend(journal))
        local report, sample = runs and play.world:report(), mixer.samples[tick] or {}
        sample.attempt, mixer.samples[tick] = attempt, sample
        if report and report.mover == mixer.mover and not sample.net then mixer:record(tick, report) end
      end
      if live.halted then mixer.failed = attempt end -- it may be an endless loop, and slow to fail
      gap = latest_gap(play, history, mixer, attempt)
    until not gap or host.now() - began > FRAME_SECONDS
  end)
  mixer:apply()
end
