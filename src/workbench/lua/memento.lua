-- What some tables held, to be put back into those same tables, so that whoever holds one is not left with a copy.

---@class workbench.Memento
---@field root any
---@field contents table<table, table> by the table that held them
---@field size number bytes, roughly
---@field private metatables table<table, table>
local Memento = {}
Memento.__index = Memento

local BYTES_PER_TABLE, BYTES_PER_ENTRY = 160, 48
local NOTHING = {}

--- Tables that are no part of a scene, even if it holds them.
---@type table<table, true>
Memento.foreign = setmetatable({ [_G] = true }, { __mode = "k" })

--- The tables that a value leads to, the nearest first.
---@param root any
---@param is_closed (fun(table: table): boolean)? whether to keep out of one
---@param most number? entries to look at. A table that has more than are left is not entered
---@return table[] reached
---@return table[] entered
function Memento.walk(root, is_closed, most)
  local reached, entered, seen, left = {}, {}, {}, most or math.huge
  ---@param value any
  local function reach(value)
    if type(value) ~= "table" or seen[value] or Memento.foreign[value] then return end
    seen[value] = true
    if not (is_closed and is_closed(value)) then reached[#reached + 1] = value end
  end
  reach(root)
  for _, holder in ipairs(reached) do
    local count = 0
    for _ in next, most and holder or NOTHING do
      count = count + 1
      if count > left then break end
    end
    if count <= left then
      entered[#entered + 1], left = holder, left - count
      for key, value in next, holder do
        reach(key)
        reach(value)
      end
    end
  end
  return reached, entered
end

---@param holder table
function Memento:note(holder)
  if self.contents[holder] then return end
  local contents, size = {}, BYTES_PER_TABLE
  for key, value in next, holder do
    contents[key], size = value, size + BYTES_PER_ENTRY
  end
  self.contents[holder], self.metatables[holder], self.size = contents, debug.getmetatable(holder), self.size + size
end

--- Adds what `walk` enters.
---@param root any
---@param is_closed (fun(table: table): boolean)?
---@param most number?
---@return workbench.Memento
function Memento:add(root, is_closed, most)
  for _, holder in ipairs((select(2, Memento.walk(root, is_closed, most)))) do
    self:note(holder)
  end
  return self
end

---@param journal workbench.Memento? which first notes each table that it lacks, so that this can be undone
---@return any root
function Memento:put_back(journal)
  for holder, contents in next, self.contents do
    if journal then journal:note(holder) end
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

--- The same for one that was cut short: the journal also gets all that lies beyond, which may be changed next.
---@param journal workbench.Memento
---@return any root
function Memento:lend(journal)
  ---@param holder table
  ---@return boolean
  local function is_noted(holder) return journal.contents[holder] ~= nil end
  journal:add(self.root, is_noted)
  for _, contents in next, self.contents do
    journal:add(contents, is_noted)
  end
  return self:put_back(journal)
end

---@param root any
---@param is_closed (fun(table: table): boolean)?
---@param most number?
---@return workbench.Memento
function Memento.of(root, is_closed, most)
  return setmetatable({ root = root, contents = {}, metatables = {}, size = 0 }, Memento):add(root, is_closed, most)
end

--- All that `root` leads to, or nil if that is far more than so many bytes.
---@param bytes number
---@param root any
---@param is_closed (fun(table: table): boolean)?
---@return workbench.Memento?
function Memento.within(bytes, root, is_closed)
  local reached, entered = Memento.walk(root, is_closed, bytes / BYTES_PER_ENTRY)
  if #entered < #reached then return nil end
  local memento = Memento.of(nil)
  for _, holder in ipairs(entered) do
    memento:note(holder)
  end
  memento.root = root
  return memento
end

return Memento
