-- Conditions on a mover, as reduced ordered binary decision diagrams (Bryant 1986). Equal conditions are one table,
-- so two branches that meet again cancel, and a test of what is already known costs nothing.

--- The newest test is at the top, so that a condition which adds one shares all the rest.
---@class steer.Condition
---@field id integer
---@field level integer of its test; 0 for always and never
---@field test steer.Node
---@field yes steer.Condition
---@field no steer.Condition
---@field opposite steer.Condition?
---@field node steer.Node? which computes it

---@class steer.Conditions
---@field always steer.Condition
---@field never steer.Condition
---@field private overflow fun()
---@field private count integer
---@field private work integer
---@field private unique table<integer, steer.Condition>[] by level
---@field private levels table<steer.Node, integer>
---@field private conjunctions table<integer, steer.Condition>
---@field private simplified table<integer, steer.Condition>
local Conditions = {}
Conditions.__index = Conditions

local MOST_TESTS, MOST_WORK, IDS = 2000, 200000, 4194304

---@param a steer.Condition
---@param b steer.Condition
---@return integer
local function pair(a, b) return a.id * IDS + b.id end

---@param condition steer.Condition
---@param level integer
---@return steer.Condition yes
---@return steer.Condition no
local function halves(condition, level)
  if condition.level == level then return condition.yes, condition.no end
  return condition, condition
end

---@private
---@param top { level: integer, test: steer.Node }
---@param yes steer.Condition
---@param no steer.Condition
---@return steer.Condition
function Conditions:decision(top, yes, no)
  self.work = self.work + 1
  if self.work > MOST_WORK then self.overflow() end
  if yes == no then return yes end
  local unique, key = self.unique[top.level], pair(yes, no)
  if not unique[key] then
    self.count = self.count + 1
    unique[key] = { id = self.count, level = top.level, test = top.test, yes = yes, no = no }
  end
  return unique[key]
end

--- That a boolean node holds.
---@param test steer.Node
---@return steer.Condition
function Conditions:of(test)
  if not self.levels[test] then
    if #self.unique == MOST_TESTS then self.overflow() end
    self.unique[#self.unique + 1] = {}
    self.levels[test] = #self.unique
  end
  return self:decision({ level = self.levels[test], test = test }, self.always, self.never)
end

---@param a steer.Condition
---@return steer.Condition
function Conditions:negation(a)
  local opposite = a.opposite or self:decision(a, self:negation(a.yes), self:negation(a.no))
  a.opposite, opposite.opposite = opposite, a
  return opposite
end

---@param a steer.Condition
---@param b steer.Condition
---@return steer.Condition
function Conditions:both(a, b)
  if a == b or b == self.always or a == self.never then return a end
  if a == self.always or b == self.never then return b end
  if a.opposite == b then return self.never end
  local key = a.id < b.id and pair(a, b) or pair(b, a)
  if not self.conjunctions[key] then
    local top = a.level > b.level and a or b
    local a_yes, a_no = halves(a, top.level)
    local b_yes, b_no = halves(b, top.level)
    self.conjunctions[key] = self:decision(top, self:both(a_yes, b_yes), self:both(a_no, b_no))
  end
  return self.conjunctions[key]
end

---@param a steer.Condition
---@param b steer.Condition
---@return steer.Condition
function Conditions:unless(a, b) return self:both(a, self:negation(b)) end

---@param a steer.Condition
---@param b steer.Condition
---@return steer.Condition
function Conditions:either(a, b) return self:negation(self:unless(self:negation(a), b)) end

--- A simpler condition that agrees with `a` wherever `known` holds: the restrict of Coudert and Madre (1990).
---@param a steer.Condition
---@param known steer.Condition
---@return steer.Condition
function Conditions:given(a, known)
  if a.level == 0 or known.level == 0 then return a end
  if a == known then return self.always end
  local key = pair(a, known)
  if self.simplified[key] then return self.simplified[key] end
  local yes, no = halves(known, math.max(a.level, known.level))
  if known.level > a.level then
    self.simplified[key] = self:given(a, self:either(yes, no))
  elseif yes == self.never or no == self.never then
    self.simplified[key] = yes == self.never and self:given(a.no, no) or self:given(a.yes, yes)
  else
    self.simplified[key] = self:decision(a, self:given(a.yes, yes), self:given(a.no, no))
  end
  return self.simplified[key]
end

--- What `a` comes to wherever `known` holds, or nil if that differs.
---@param a steer.Condition
---@param known steer.Condition
---@return boolean?
function Conditions:decide(a, known)
  local both = self:both(a, known)
  if both == known or both == self.never then return both == known end
  return nil
end

---@param overflow fun() raises an error
---@return steer.Conditions
return function(overflow)
  local always, never = { id = 1, level = 0 }, { id = 2, level = 0 }
  always.opposite, never.opposite = never, always
  local self = { always = always, never = never, overflow = overflow, count = 2, work = 0 }
  self.unique, self.levels, self.conjunctions, self.simplified = {}, {}, {}, {}
  return setmetatable(self, Conditions)
end
