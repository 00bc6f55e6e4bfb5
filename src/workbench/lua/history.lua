-- The last seconds of a scene: its world and `state` every few ticks, and its input at every tick.
local part = ...
local Memento = part "memento"

local SECONDS_KEPT, SHORTEST_GAP, LONGEST_GAP = 12, 6, 120 -- gaps are in ticks
local BYTES_PER_MOVER = 170 -- roughly
local INPUT_ENTRIES, GAME_ENTRIES = 256, 20000 -- to record at each tick, and to look through at each moment: an input may lead to all of a game

---@class workbench.Moment
---@field tick integer
---@field world string
---@field state workbench.Memento
---@field version integer of the code that was running
---@field size number

---@class workbench.History
---@field moments workbench.Moment[]
---@field inputs table<integer, workbench.Memento> by the tick that each led to
---@field private play workbench.Play
---@field private owners table<table, "game"|"scene"> by whether `input` or `state` led to it first
---@field private ticks integer that it keeps
---@field private size number
---@field private budget number
---@field private overflowed integer? the tick at which `state` did not fit
local History = {}
History.__index = History

---@param index integer
function History:drop(index) self.size = self.size - table.remove(self.moments, index).size end

--- A game's tables stay in the present, even if the scene keeps them.
---@param input any
---@param most number
function History:mark_games(input, most)
  local owners = self.owners
  for _, holder in ipairs((Memento.walk(input, function(found) return owners[found] == "scene" end, most))) do
    owners[holder] = "game"
  end
end

---@return workbench.Memento? nil if it does not fit
function History:note_state()
  local owners, state, input = self.owners, self.play.live.state, self.inputs[self.play.tick]
  owners[state] = "scene"
  self:mark_games(input and input.root, GAME_ENTRIES)
  local memento = Memento.within(self.budget, state, function(found) return owners[found] == "game" end)
  if not memento then return nil end
  for holder in next, memento.contents do
    owners[holder] = "scene"
  end
  return memento
end

--- Called before each tick, as that may change it.
---@param input any
function History:record_input(input)
  if self.budget == 0 then return end
  self:mark_games(input, INPUT_ENTRIES)
  self.inputs[self.play.tick + 1] = Memento.of(input, nil, INPUT_ENTRIES)
end

--- Called after each tick. Going on from an earlier moment forgets the later ones, but not their input.
---@param forced boolean? even if none is due
function History:record(forced)
  local moments, play = self.moments, self.play
  while #moments > 0 and moments[#moments].tick >= play.tick do
    self:drop(#moments)
  end
  while #moments > 1 and moments[2].tick <= play.tick - self.ticks do
    self:drop(1)
  end
  self.inputs[play.tick - self.ticks - 2 * LONGEST_GAP] = nil
  local last = moments[#moments]
  local gap = last
    and math.min(math.max(last.size * (self.ticks + LONGEST_GAP) / self.budget, SHORTEST_GAP), LONGEST_GAP)
  if last and not forced and play.tick - last.tick < gap then return end
  if play.world:stats().movers * BYTES_PER_MOVER >= self.budget then return end
  if self.overflowed and math.abs(play.tick - self.overflowed) < LONGEST_GAP then return end

  local state = self:note_state()
  self.overflowed = not state and play.tick or nil
  if not state then return end
  local moment = { tick = play.tick, world = play.world:save(), state = state, version = play.live.version }
  moment.size = #moment.world + state.size
  moments[#moments + 1], self.size = moment, self.size + moment.size
  while self.size > self.budget and #moments > 1 do
    self:drop(1)
  end
end

--- The nearest at or beyond a tick, in a direction; or else the last that way.
---@param tick number
---@param direction 1|-1
---@return workbench.Moment?
function History:nearest(tick, direction)
  local moments = self.moments
  local index = direction > 0 and 1 or #moments
  while moments[index + direction] and (moments[index].tick - tick) * direction < 0 do
    index = index + direction
  end
  return moments[index]
end

---@param moment workbench.Moment
---@param journal workbench.Memento?
function History:visit(moment, journal)
  local live = self.play.live
  live.world:restore(moment.world)
  moment.state:put_back(journal)
  if moment.version ~= live.version then live:refresh() end
end

---@param tick number
---@param direction 1|-1
function History:seek(tick, direction)
  local moments, play = self.moments, self.play
  if #moments == 0 then return end
  if play.tick >= moments[#moments].tick and not play.live.halted then self:record(true) end
  local moment = self:nearest(tick, direction) --[[@as workbench.Moment]]
  if moment.tick == play.tick and not play.live.halted then return end
  play.tick = moment.tick
  play.live:resume()
  self:visit(moment)
end

---@return integer first
---@return integer last
function History:span()
  local moments, now = self.moments, self.play.tick
  return moments[1] and moments[1].tick or now, math.max(moments[1] and moments[#moments].tick or now, now)
end

--- The user has taken the controls back.
function History:forget_later_input()
  local tick = self.play.tick
  while self.inputs[tick + 1] do
    self.inputs[tick + 1], tick = nil, tick + 1
  end
end

---@param play workbench.Play
---@param budget number bytes
---@return workbench.History
return function(play, budget)
  local self =
    { play = play, ticks = math.ceil(SECONDS_KEPT / play.dt), moments = {}, inputs = {}, size = 0, budget = budget }
  self.owners = setmetatable({}, { __mode = "k" })
  setmetatable(self, History)
  if play.live.scene then self:record() end
  return self
end
