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
  local length = object.border or 0
  while length > 0 and not has_key(c, object, literal(length)) do
    length = length - 1
  end
  while has_key(c, object, literal(length + 1)) do
    length = length + 1
  end
  object.border = length
  return literal(length)
end

--- The keys that a table of the behavior's own has ever had, with its list first, and the place of each.
---@param c steer.Compilation
---@param object steer.Value
---@return steer.Value[] keys
---@return table<any, integer> places
local function order_of(c, object)
  if object.order and #object.order.keys == #object.keys then return object.order.keys, object.order.places end
  local keys, places = {}, {}
  while object.cells[#keys + 1] do
    keys[#keys + 1], places[#keys + 1] = literal(#keys + 1), #keys + 1
  end
  for _, key in ipairs(object.keys) do
    c:spend()
    if not places[key_of(c, key)] then
      keys[#keys + 1], places[key_of(c, key)] = key, #keys + 1
    end
  end
  object.order = { keys = keys, places = places }
  return keys, places
end

--- Lua's `next`, for the key alone.
---@param c steer.Compilation
---@param object steer.Value a table
---@param after steer.Value
---@return steer.Value
function tables.next_key(c, object, after)
  if object.kind == "known" then return c:apply(next, object, after) end
  local keys, places = order_of(c, object)
  for i = (is_nil(after) and 0 or places[key_of(c, after)] or c:fail "invalid key to 'next'") + 1, #keys do
    if has_key(c, object, keys[i]) then return keys[i] end
  end
  return NIL
end

---@param c steer.Compilation
---@param object steer.Value a table
---@return steer.Value[]
function tables.keys(c, object)
  local keys, key = {}, tables.next_key(c, object, NIL)
  while not is_nil(key) do
    keys[#keys + 1], key = key, tables.next_key(c, object, key)
    c:spend()
  end
  return keys
end

--- Does some work for each choice among known values that a table of the behavior's own holds, with a copy of it.
---@param c steer.Compilation
---@param value steer.Value
---@param work fun(value: steer.Value): steer.Value
---@return steer.Value
function tables.each_version(c, value, work)
  if value.kind ~= "table" or value.metatable then return work(value) end
  local held = {}
  for i, key in ipairs(value.keys) do
    held[i] = tables.raw_get(c, value, key)
  end
  return values.each_of(c, held, function(plain)
    local copy = tables.new(c)
    for i, key in ipairs(value.keys) do
      tables.raw_set(c, copy, key, plain[i])
    end
    return work(copy)
  end, values.each_known)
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
