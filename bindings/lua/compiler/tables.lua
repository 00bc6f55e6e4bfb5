-- Tables: those from outside, which are read when the Mix is made, and those that the behavior makes itself.
local part = ...
local system, values = part "system", part "values"
local literal, NIL = values.literal, values.NIL

local tables = {}

---@param value steer.Value
---@return boolean
local function is_nil(value) return value.kind == "known" and value.value == nil end

---@param c steer.Compilation
---@return steer.Value
function tables.new(c) return { kind = "table", cells = {}, keys = {}, born = c.path, scope = c.scope } end

--- What a key is in a table of the behavior's own.
---@param c steer.Compilation
---@param key steer.Value
---@return any
local function key_of(c, key)
  if key.kind == "known" then return c.recording:pin(key) end
  if key.kind == "table" or key.kind == "closure" then return key end
  return c:fail "a key that differs by mover can only read a table by number; keep what each mover has in variables"
end

---@param c steer.Compilation
---@param object steer.Value a table
---@param key steer.Value
---@return steer.Value
function tables.raw_get(c, object, key)
  if object.kind == "known" then
    if key.kind == "known" then return c:apply(rawget, object, key) end
    key_of(c, key)
    return NIL
  end
  local cell = object.cells[key_of(c, key)]
  return cell and cell.value or NIL
end

---@param c steer.Compilation
---@param object steer.Value a table
---@param key steer.Value
---@param value steer.Value
function tables.raw_set(c, object, key, value)
  if object.kind == "known" then
    local name = type(key.value) == "string" and "'" .. key.value .. "'" or "a table"
    c:fail("a Group cannot write to %s outside the behavior; use a local, or a variable of the mover", name)
  end
  local plain = key_of(c, key)
  if plain == nil or plain ~= plain then c:fail "a table's key cannot be nil or NaN" end
  if not object.cells[plain] then
    object.cells[plain] = values.cell(NIL, object.born, object.scope)
    object.keys[#object.keys + 1] = key.kind == "known" and literal(plain) or key
  end
  values.write(c, object.cells[plain], value)
end

--- Only of a table.
---@param c steer.Compilation
---@param value steer.Value
---@param name string
---@return steer.Value?
function tables.metamethod(c, value, name)
  if values.type(value) ~= "table" or value.kind == "table" and not value.metatable then return nil end
  local handler = value.kind == "known" and c:apply(system.metafield, value, literal(name))
    or values.resolve(c, tables.raw_get(c, value.metatable, literal(name)))
  return not is_nil(handler) and handler or nil
end

--- Whether a table of the behavior's own has a key.
---@param c steer.Compilation
---@param object steer.Value
---@param key steer.Value
---@return boolean
local function has_key(c, object, key)
  local value = values.resolve(c, tables.raw_get(c, object, key))
  for _, option in ipairs(value.options or {}) do
    if is_nil(option.value) then c:fail "what this table holds depends on the mover; give every mover the same keys" end
  end
  return not is_nil(value)
end

---@param c steer.Compilation
---@param object steer.Value of the behavior's own
---@return steer.Value
function tables.length(c, object)
  local length = 0
  while has_key(c, object, literal(length + 1)) do
    length = length + 1
  end
  return literal(length)
end

--- Lua's `next`, for the key alone. In a table of the behavior's own, the list comes first.
---@param c steer.Compilation
---@param object steer.Value a table
---@param after steer.Value
---@return steer.Value
function tables.next_key(c, object, after)
  if object.kind == "known" then return c:apply(next, object, after) end
  local keys = tables.keys(c, object)
  for i = is_nil(after) and 0 or 1, #keys do
    if i == 0 or key_of(c, keys[i]) == key_of(c, after) then return keys[i + 1] or NIL end
  end
  return c:fail "a Group cannot remove a key while it goes through a table"
end

---@param c steer.Compilation
---@param object steer.Value a table
---@return steer.Value[]
function tables.keys(c, object)
  local keys = {}
  if object.kind == "known" then
    local key = c:apply(next, object, NIL)
    while not is_nil(key) do
      keys[#keys + 1], key = key, c:apply(next, object, key)
      c:spend()
    end
    return keys
  end
  local length = tables.length(c, object).value
  for i = 1, length do
    keys[i] = literal(i)
  end
  for _, key in ipairs(object.keys) do
    local is_listed = type(key.value) == "number" and keys[key.value] and key.value <= length
    if not is_listed and has_key(c, object, key) then keys[#keys + 1] = key end
  end
  return keys
end

---@param ... any keys and values in turn
---@return table
local function build(...)
  local built = {}
  for i = 1, select("#", ...), 2 do
    built[select(i, ...)] = select(i + 1, ...)
  end
  return built
end

--- A value as a built-in behavior takes it, or nil if it differs by mover.
---@param c steer.Compilation
---@param value steer.Value
---@param depth? integer
---@return steer.Value?
function tables.as_known(c, value, depth)
  value = values.resolve(c, value)
  if value.kind ~= "table" or depth == 4 then return value.kind == "known" and value or nil end
  local contents = {}
  for i, key in ipairs(tables.keys(c, value)) do
    contents[2 * i - 1], contents[2 * i] = key, tables.as_known(c, tables.raw_get(c, value, key), (depth or 0) + 1)
    if not contents[2 * i] or key.kind ~= "known" then return nil end
  end
  return c:apply(build, (table.unpack or unpack)(contents))
end

return tables
