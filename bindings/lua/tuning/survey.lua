-- What one file defines at its top level, and what its code reads and assigns.
local part = ...
local paths = part "paths"

--- An assignment at the top level, or a field of a table that is made there.
---@class steer.Definition
---@field path steer.NamePath
---@field reads steer.NamePath[] what its value is made from, or what it reads when it is called
---@field alias steer.NamePath? if its value is simply that one
---@field is_method boolean?
---@field number steer.Syntax? if its value is a plain number
---@field is_declaration boolean? of a local
---@field lists string the lengths of the lists that it is in

---@class steer.Survey
---@field definitions steer.Definition[]
---@field aliases table<steer.NamePath, steer.NamePath> for locals below the top level, what each begins as
---@field loose_reads steer.NamePath[] those that belong to no definition
---@field writes steer.NamePath[] assignments that are no definition
---@field counted steer.NamePath[] read where a whole number is wanted
---@field requires table<any, true> the names of modules; ANY if one is computed
---@field result steer.NamePath stands for what the file returns
---@field returned steer.NamePath? the variable or field that it returns
local Survey = {}
Survey.__index = Survey

local MOST_ITEMS, MOST_FIELDS = 8, 200 -- in a list and in a table that someone tunes; with more, it is data
local COUNTING_KEYS = { count = true, seed = true, capacity = true, columns = true, threads = true }
local ITERATORS = { ipairs = true, pairs = true }
local NOTHING = { kind = "other" }

---@param list table
---@param value any
local function add(list, value) list[#list + 1] = value end

---@param path steer.NamePath?
---@return any
local function last_name(path) return path and (path.key or path.name) end

--- Notes what the keys of a path read, and the module that it begins with.
---@param node steer.Syntax
---@param reads steer.NamePath[]
function Survey:visit_keys(node, reads)
  while node.kind == "index" do
    self:visit(node.key, reads, true)
    node = node.of
  end
  if node.kind == "call" then
    self.requires[paths.key(node[1])] = true
    self:visit_all(node, reads)
  elseif paths.of(node) == paths.MODULES then
    self.requires[paths.ANY] = true
  end
end

--- Notes a value that is given another name, which does not read it yet.
---@param node steer.Syntax
---@param reads steer.NamePath[]
---@param counting boolean?
---@return steer.NamePath? path nil if the node is none, and then nothing is noted
function Survey:refer(node, reads, counting)
  local path = paths.of(node)
  if not path then return nil end
  self:visit_keys(node, reads)
  if counting then add(self.counted, path) end
  return path
end

---@param nodes steer.Syntax[]
---@param reads steer.NamePath[]
---@param counting boolean?
function Survey:visit_all(nodes, reads, counting)
  for _, node in ipairs(nodes) do
    self:visit(node, reads, counting)
  end
end

---@param target steer.Syntax
---@param value steer.Syntax
function Survey:note_self(target, value)
  if value.kind == "function" and value.variable then self.aliases[value.variable] = paths.of(target.of) end
end

--- An assignment that may happen at any time.
---@param target steer.Syntax
---@param value steer.Syntax
---@param declares boolean?
---@param reads steer.NamePath[]
function Survey:assign(target, value, declares, reads)
  local path = self:refer(target, reads)
  local counting = COUNTING_KEYS[last_name(path)]
  if not path then self:visit(target, reads) end
  if not declares then add(self.writes, path) end
  local alias = declares and self:refer(value, reads, counting)
  if path and alias then
    self.aliases[path] = alias
  else
    self:visit(value, reads, counting)
  end
end

--- For nodes that are more than their list. Each returns whether that list wants whole numbers.
---@type table<string, fun(self: steer.Survey, node: steer.Syntax, reads: steer.NamePath[], counting: boolean?): boolean?>
local VISITS = {
  other = function(_, _, _, counting) return counting end,
  index = function(self, node, reads, counting)
    self:visit(node.of, reads, counting)
    self:visit(node.key, reads, true)
  end,
  call = function(self, node, reads, counting)
    local owner = node.name and self:refer(node.of, reads)
    if owner then
      add(reads, { of = owner, key = node.name, is_method = true })
    else
      self:visit(node.of, reads, counting)
    end
    return counting or (node.name or last_name(paths.of(node.of))) == "rep"
  end,
  table = function(self, node, reads, counting)
    for _, field in ipairs(node.fields) do
      if field.key then self:visit(field.key, reads, true) end
      self:visit(field.value, reads, counting or field.key and COUNTING_KEYS[field.key.name])
    end
  end,
  assign = function(self, node, reads)
    for i = 1, math.max(#node.targets, #node.values) do
      local target, value = node.targets[i] or NOTHING, node.values[i] or NOTHING
      self:note_self(target, value)
      self:assign(target, value, node.declares, reads)
    end
  end,
  ["for"] = function(self, node, reads)
    for i, bound in ipairs(node.values) do
      self:visit(bound, reads, i <= 2)
    end
  end,
  ["in"] = function(self, node, reads)
    local call = node.values[1]
    local over = call.kind == "call" and call.of.kind == "global" and ITERATORS[call.of.name] and call[1]
    local path = over and node.variable and paths.of(over)
    if path then self.aliases[node.variable] = { of = path, key = paths.ANY } end
    self:visit_all(node.values, reads)
  end,
}

---@param node steer.Syntax
---@param reads steer.NamePath[] to add to
---@param counting boolean? whether a whole number is wanted here
function Survey:visit(node, reads, counting)
  if node.kind == "number" or node.kind == "string" then return end
  local path = self:refer(node, reads, counting)
  if path then
    add(reads, path)
  else
    local visit = VISITS[node.kind]
    self:visit_all(node, reads, visit and visit(self, node, reads, counting))
  end
end

---@param node steer.Syntax a table
---@return integer
local function count_items(node)
  local items = 0
  for _, field in ipairs(node.fields) do
    if not field.key then items = items + 1 end
  end
  return items
end

--- Its fields and theirs, or false if it is data. Tiled's tables are data at any size: the next export replaces them.
---@param node steer.Syntax a table
---@return integer|false
local function size_of(node)
  local size = #node.fields
  if count_items(node) > MOST_ITEMS then return false end
  for _, field in ipairs(node.fields) do
    if field.key and field.key.name == "tiledversion" then return false end
    size = size + (field.value.kind == "table" and size_of(field.value) or 0)
  end
  return size <= MOST_FIELDS and size
end

---@param node steer.Syntax
---@return boolean
local function is_table_with_metatable(node)
  local is_call = node.kind == "call" and not node.name and node.of.kind == "global" and node.of.name == "setmetatable"
  return is_call and #node == 2 and node[1].kind == "table"
end

---@param parent steer.Definition
---@param node steer.Syntax a table
---@param is_item boolean? whether that is in a list
function Survey:define_fields(parent, node, is_item)
  local items, index = count_items(node), 0
  for i, field in ipairs(node.fields) do
    index = index + (field.key and 0 or 1)
    local key, value = field.key and paths.key(field.key) or index, field.value
    local spreads = not field.key and i == #node.fields and value.kind == "call" and not paths.of(value)
    if key == paths.ANY or spreads then
      self:visit_all({ field.key }, parent.reads, true)
      self:visit(value, parent.reads)
    elseif field.key then
      self:define({ of = parent.path, key = key }, value, parent.lists)
    else
      local item = self:define({ of = parent.path, key = key }, value, parent.lists .. items .. " ", true)
      if is_item then item.number = nil end -- a list of lists is a route or a shape
    end
  end
end

---@param path steer.NamePath
---@param value steer.Syntax
---@param lists string
---@param is_item boolean?
---@return steer.Definition
function Survey:define(path, value, lists, is_item)
  local counting = COUNTING_KEYS[last_name(path)]
  local definition = {
    path = path,
    reads = {},
    lists = lists,
    number = value.kind == "number" and value or nil,
    is_method = value.kind == "function" and value.variable ~= nil,
  }
  add(self.definitions, definition)
  if counting then add(self.counted, path) end
  if is_table_with_metatable(value) then
    self:visit(value[2], definition.reads)
    value = value[1]
  end
  definition.alias = self:refer(value, definition.reads, counting)
  if value.kind == "table" and size_of(value) then
    self:define_fields(definition, value, is_item)
  elseif not definition.alias then
    self:visit(value, definition.reads, counting)
  end
  return definition
end

---@param node steer.Syntax an assignment at the top level
function Survey:define_all(node)
  local last = node.values[#node.values]
  local rest = last.kind == "call" and { kind = "other", last } or NOTHING
  for i = 1, math.max(#node.targets, #node.values) do
    local target, value = node.targets[i] or NOTHING, node.values[i] or rest
    local path = paths.of(target)
    self:note_self(target, value)
    if path and paths.is_fixed(path) then
      self:visit_keys(target, self.loose_reads)
      self:define(path, value, "").is_declaration = node.declares
    else
      self:assign(target, value, false, self.loose_reads)
    end
  end
end

---@param statements steer.Syntax[]
---@return steer.Survey
return function(statements)
  local self = setmetatable({
    definitions = {},
    aliases = {},
    loose_reads = {},
    writes = {},
    counted = {},
    requires = {},
    result = {},
  }, Survey)
  for _, node in ipairs(statements) do
    if node.kind == "assign" then
      self:define_all(node)
    elseif node.kind == "return" and #node == 1 then
      local result = self:define(self.result, node[1], "")
      self.returned, result.number = result.alias, nil
    elseif not self:refer(node, self.loose_reads) then -- a bare `require` reads nothing
      self:visit(node, self.loose_reads)
    end
  end
  return self
end
