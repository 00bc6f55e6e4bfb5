-- Reading and writing a field of any value.
local part, steer = ...
local fields, operators = part "mover_fields", part "operators"
local tables, values = part "tables", part "values"
local literal, NIL = values.literal, values.NIL

local indexing = {}

---@param object any
---@param key any
---@return any
local function get(object, key) return object[key] end

local SAMPLE, LONGEST_CHAIN = literal(steer.vec()), 50

---@param c steer.Compilation
---@param object steer.Value
---@param key steer.Value
---@return steer.Value
local function from_table(c, object, key)
  return values.each(c, tables.raw_get(c, object, key), function(value)
    if value.kind ~= "known" or value.value ~= nil then return value end
    local handler = tables.metamethod(c, object, "__index")
    if not handler then return { kind = "known", name = type(key.value) == "string" and key.value or nil } end
    if values.type(handler) == "function" then return c:call(handler, { object, key })[1] or NIL end
    if c.depth > LONGEST_CHAIN then c:fail "'__index' goes round in a loop" end
    c.depth = c.depth + 1
    value, c.depth = indexing.get(c, handler, key), c.depth - 1
    return value
  end)
end

---@param c steer.Compilation
---@param object steer.Value
---@param key steer.Value
---@return steer.Value
local function get_plain(c, object, key)
  local kind = values.type(object)
  if kind == "table" then return from_table(c, object, key) end
  if key.kind == "known" and kind == "Mover" then return fields.get(c, object, c.recording:pin(key)) end
  if key.kind == "known" and object.kind == "vec" then
    local name = c.recording:pin(key)
    if name == "x" or name == "y" then
      return { kind = "number", node = c:node(name, object.node), stored = object.stored }
    end
    return c:apply(get, SAMPLE, literal(name))
  end
  if object.kind == "group" then
    c:fail "a mover's group can only be compared here; pass the Group in as an argument"
  end
  if object.kind ~= "known" or kind == "nil" or kind == "number" or kind == "boolean" or kind == "function" then
    c:fail(
      "attempt to index %s%s",
      values.describe(object),
      kind == "nil" and not object.name and "; test it with 'if' first" or ""
    )
  end
  if key.kind ~= "known" then c:fail("cannot index a %s by what differs by mover", kind) end
  return c:apply(get, object, key)
end

--- By a number that differs by mover. Keys go outside and tables inside, so that in `RULES[me.kind][other.kind]` the
--- row is chosen once for each mover, and not for each neighbor.
---@param c steer.Compilation
---@param object steer.Value
---@param number steer.Value
---@return steer.Value
local function look_up(c, object, number)
  local keys, is_listed, found = {}, {}, NIL
  values.each(c, object, function(one)
    if values.type(one) ~= "table" then return get_plain(c, one, number) end
    if tables.metamethod(c, one, "__index") then
      c:fail "a number that differs by mover cannot index a table with '__index'"
    end
    for _, key in ipairs(tables.keys(c, one)) do
      local plain = values.type(key) == "number" and c.recording:pin(key)
      if plain and not is_listed[plain] then
        keys[#keys + 1], is_listed[plain] = plain, true
      end
    end
    return NIL
  end)
  table.sort(keys)
  for _, key in ipairs(keys) do
    local matches = values.condition(c, operators.apply(c, "eq", number, literal(key)))
    found = values.merge(matches, indexing.get(c, object, literal(key)), found)
  end
  return found
end

---@param c steer.Compilation
---@param object steer.Value
---@param key steer.Value
---@return steer.Value
function indexing.get(c, object, key)
  return values.each_known(c, key, function(plain)
    if plain.kind == "number" then return look_up(c, object, plain) end
    if plain.kind == "boolean" then
      return indexing.get(c, object, values.merge(plain.condition, literal(true), literal(false)))
    end
    if values.type(plain) == "Mover" and plain.kind ~= "known" or plain.kind == "id" then
      c:fail "a Group cannot look a mover up in a table; declare what each has with world:variables"
    end
    return values.each(c, object, function(one) return get_plain(c, one, plain) end)
  end)
end

---@param c steer.Compilation
---@param object steer.Value
---@param key steer.Value
---@param value steer.Value
local function set_plain(c, object, key, value)
  local kind = values.type(object)
  if kind == "Mover" and key.kind == "known" then
    fields.set(c, object, c.recording:pin(key), value)
    return
  end
  if kind == "Vec" then c:fail "a Vec cannot change; make a new one with steer.vec" end
  if kind ~= "table" then c:fail("cannot write to a field of %s here", values.describe(object)) end
  if object.kind == "table" and tables.metamethod(c, object, "__newindex") then
    c:fail "a Group cannot write to a table with '__newindex'"
  end
  tables.raw_set(c, object, key, value)
end

---@param c steer.Compilation
---@param object steer.Value
---@param key steer.Value
---@param value steer.Value
function indexing.set(c, object, key, value)
  values.each_of(c, { object, key }, function(plain)
    set_plain(c, plain[1], plain[2], value)
    return NIL
  end, values.each_known)
end

return indexing
