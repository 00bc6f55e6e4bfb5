-- The last seconds of a scene: its world and `state` every few ticks, and its input at every tick.
local TICKS_KEPT, SHORTEST_GAP, LONGEST_GAP = 12 * 60, 6, 120
local BYTES_PER_ENTRY = 48 -- a rough cost of one table entry

---@class player.Moment
---@field tick integer
---@field world string
---@field state table
---@field input steer.Input
---@field version integer of the code that was running
---@field size number

---@class player.History
---@field moments player.Moment[]
---@field inputs table<integer, steer.Input> by the tick that each led to
local History = {}
History.__index = History

--- Copies tables, and keeps which of them are shared. Metatables and all other values stay as they are.
---@param source table
---@param target table filled in place
---@return table target
---@return integer entries
function History.copy(source, target)
  local copies, queue, entries = { [source] = target }, { source }, 0
  local function copy_of(value)
    if type(value) ~= "table" then return value end
    if not copies[value] then
      copies[value], queue[#queue + 1] = {}, value
    end
    return copies[value]
  end
  for _, original in ipairs(queue) do
    local copy = copies[original]
    for key, value in next, original do
      rawset(copy, copy_of(key), copy_of(value))
      entries = entries + 1
    end
    -- A copy must not run the original's finalizer a second time.
    local meta = debug.getmetatable(original)
    debug.setmetatable(copy, meta and rawget(meta, "__gc") == nil and meta or nil)
  end
  return target, entries
end

function History:drop(index)
  local moment = table.remove(self.moments, index)
  self.size = self.size - moment.size
end

--- Called after each tick. Going on from an earlier moment forgets the later ones, but not their input.
---@param play player.Play
---@param forced boolean? even if none is due
function History:record(play, forced)
  local moments = self.moments
  self.inputs[play.tick] = play.input
  while #moments > 0 and moments[#moments].tick >= play.tick do
    self:drop(#moments)
  end
  while #moments > 1 and moments[2].tick <= play.tick - TICKS_KEPT do
    self:drop(1)
  end
  self.inputs[play.tick - TICKS_KEPT - 2 * LONGEST_GAP] = nil
  local last = moments[#moments]
  local gap = last
    and math.min(math.max(last.size * (TICKS_KEPT + LONGEST_GAP) / self.budget, SHORTEST_GAP), LONGEST_GAP)
  if (last and not forced and play.tick - last.tick < gap) or play.world:stats().movers * 170 > self.budget then
    return
  end

  local state, entries = History.copy(play.live.state, {})
  local moment =
    { tick = play.tick, world = play.world:save(), state = state, input = play.input, version = play.live.version }
  moment.size = #moment.world + entries * BYTES_PER_ENTRY
  moments[#moments + 1], self.size = moment, self.size + moment.size
  while self.size > self.budget and #moments > 1 do
    self:drop(1)
  end
end

--- Goes to the nearest moment at or beyond a tick, in a direction.
---@param play player.Play
---@param tick number
---@param direction 1|-1
function History:seek(play, tick, direction)
  local moments = self.moments
  if #moments == 0 then return end
  if play.tick > moments[#moments].tick and not play.live.halted then self:record(play, true) end
  local index = direction > 0 and 1 or #moments
  while moments[index + direction] and (moments[index].tick - tick) * direction < 0 do
    index = index + direction
  end
  local moment, state = moments[index], play.live.state
  play.world:restore(moment.world)
  for key in next, state do
    rawset(state, key, nil)
  end
  History.copy(moment.state, state)
  play.tick, play.input = moment.tick, moment.input
  play.live:resume()
  if moment.version ~= play.live.version then play.live:refresh() end
end

--- The user has taken the controls back.
---@param tick integer
function History:forget_input_after(tick)
  while self.inputs[tick + 1] do
    self.inputs[tick + 1], tick = nil, tick + 1
  end
end

---@param budget number bytes
---@return player.History
function History.new(budget) return setmetatable({ moments = {}, inputs = {}, size = 0, budget = budget }, History) end

return History
