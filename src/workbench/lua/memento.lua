-- What some tables held, to be put back into those same tables, so that whoever holds one is not left with a copy.

---@class workbench.Memento
---@field root any
---@field contents table<table, table> by the table that held them
---@field reached table<table, true> with those that were too much to note
---@field entries integer
---@field private metatables table<table, table>
local Memento = {}
Memento.__index = Memento

--- Tables that are no part of a scene, even if it holds them.
---@type table<table, true>
Memento.foreign = setmetatable({ [_G] = true }, { __mode = "k" })

---@param holder table
---@return table contents
function Memento:note(holder)
  local contents = {}
  for key, value in next, holder do
    contents[key], self.entries = value, self.entries + 1
  end
  self.contents[holder], self.metatables[holder] = contents, debug.getmetatable(holder)
  return contents
end

---@param holder table
---@param most number
---@return boolean
local function fits(holder, most)
  if most == math.huge then return true end
  for _ in next, holder do
    most = most - 1
    if most < 0 then return false end
  end
  return true
end

--- Adds all that a value leads to, the nearest first.
---@param root any
---@param others table<table, true>? to leave out
---@param most number? entries
---@return workbench.Memento
function Memento:add(root, others, most)
  local queue, reached = {}, self.reached
  ---@param value any
  local function reach(value)
    if type(value) ~= "table" or reached[value] or self.foreign[value] then return end
    if rawequal(value, root) or not (others and others[value]) then
      queue[#queue + 1], reached[value] = value, true
    end
  end
  reach(root)
  for _, holder in ipairs(queue) do
    if not self.contents[holder] and fits(holder, (most or math.huge) - self.entries) then
      for key, value in next, self:note(holder) do
        reach(key)
        reach(value)
      end
    end
  end
  return self
end

---@param journal workbench.Memento? which first notes each table that it lacks, so that this can be undone
---@return any root
function Memento:put_back(journal)
  for holder, contents in next, self.contents do
    if journal and not journal.contents[holder] then journal:note(holder) end
    for key in next, holder do
      if contents[key] == nil then rawset(holder, key, nil) end
    end
    for key, value in next, contents do
      rawset(holder, key, value)
    end
    if debug.getmetatable(holder) ~= self.metatables[holder] then
      debug.setmetatable(holder, self.metatables[holder])
    end
  end
  return self.root
end

---@param root any
---@param others table<table, true>?
---@param most number?
---@return workbench.Memento
function Memento.of(root, others, most)
  return setmetatable({ root = root, contents = {}, reached = {}, metatables = {}, entries = 0 }, Memento):add(
    root,
    others,
    most
  )
end

return Memento
