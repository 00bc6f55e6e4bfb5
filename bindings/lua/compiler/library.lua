-- Calls to C functions. Only those that are known here can be compiled, as any other might give each mover another
-- answer, or have an effect.
local part, steer = ...
local convert, mathematics, mover_methods = part "convert", part "math_library", part "mover_library"
local operators, system, tables, values = part "operators", part "system", part "tables", part "values"
local literal, NIL = values.literal, values.NIL
local unpack = table.unpack or unpack

local library = {}

--- Those that can be called when the Mix is made, if their arguments are the same for all; true if they may give
--- several results.
---@type table<function, boolean>
local FIXED = { [tostring] = false, [tonumber] = false }
for f in pairs(mathematics.handlers) do
  FIXED[f] = f == math.modf or f == system.keys("Vec").unpack
end
for holder, names in pairs {
  [math] = "type tointeger ult sinh cosh ldexp frexp",
  [string] = "byte char find format len lower match rep reverse sub upper",
  [system.keys "World"] = "find near nearest raycast sweep",
  [system.keys "Group"] = "center",
  [system.keys "Tiles"] = "get kind locate center",
  [system.keys "FlowField"] = "sample",
} do
  for name in names:gmatch "%S+" do
    if holder[name] then FIXED[holder[name]] = true end
  end
end

---@param ... any
---@return table
local function pack(...) return { n = select("#", ...), ... } end

---@param f function
---@param ... any
---@return table
local function all_results(f, ...) return pack(f(...)) end

---@param c steer.Compilation
---@param f function
---@param arguments steer.Value[]
---@return steer.Value? results nil if it is left to the program
local function call_fixed(c, f, arguments)
  if not FIXED[f] then
    local result = (mathematics.handlers[f] and c.attempt or c.apply)(c, f, unpack(arguments))
    return result and { kind = "list", result }
  end
  local packed, list = c:apply(all_results, literal(f), unpack(arguments)), { kind = "list" }
  for i = 1, c.recording:pin(c:apply(rawget, packed, literal "n")) do
    list[i] = c:apply(rawget, packed, literal(i))
  end
  return list
end

---@param c steer.Compilation
---@param value steer.Value?
---@return steer.Value
local function a_table(c, value)
  value = values.resolve(c, value)
  if value.kind == "choice" then c:fail "here the table must be the same for all members" end
  return values.type(value) == "table" and value or convert.refuse(c, value, "table", "a table")
end

---@param c steer.Compilation
---@param value steer.Value?
---@param name string
---@return any
local function fixed_value(c, value, name)
  value = values.pinned(c, value)
  if value.kind ~= "known" then c:fail("'%s' must be the same for all members", name) end
  return value.value
end

---@param c steer.Compilation
---@param message steer.Value?
---@param default string
local function raise(c, message, default)
  message = values.resolve(c, message)
  local text = values.type(message) == "string" and operators.sample(c, message) or default
  if not c:is_in_branch() then c:fail("%s", text) end
  c:fail_if_taken(c:at_line(text))
end

local next_in_list = ipairs {}
local IPAIRS_IS_RAW = not next_in_list(setmetatable({}, { __index = { true } }), 0)

--- Those that look at their arguments by themselves.
---@type table<function, fun(c: steer.Compilation, ...: steer.Value): ...>
local BASE = {
  [type] = function(c, value)
    return values.each(
      c,
      value,
      function(one) return literal(values.type(one):find "^%u" and "userdata" or values.type(one)) end
    )
  end,
  [steer.type] = function(c, value)
    return values.each(c, value, function(one) return literal(values.type(one):match "^%u.*") end)
  end,
  [select] = function(c, which, ...)
    local place = fixed_value(c, which, "n")
    if place == "#" then return literal(select("#", ...)) end
    if type(place) ~= "number" or place % 1 ~= 0 or place == 0 or place < -select("#", ...) then
      c:fail "select takes '#', or the place of an argument"
    end
    return select(place, ...)
  end,
  [error] = function(c, message) raise(c, message, "error") end,
  [assert] = function(c, value, message, ...)
    local path = c.path
    c.path = c.conditions:unless(path, values.condition(c, value))
    raise(c, message, "assertion failed!")
    c.path = path
    return value, message, ...
  end,
  [ipairs] = function(_, list) return literal(next_in_list), list or NIL, literal(0) end,
  [next_in_list] = function(c, list, place)
    place = operators.apply(c, "add", place, literal(1))
    local item = IPAIRS_IS_RAW
        and values.each(c, list, function(one) return tables.raw_get(c, a_table(c, one), place) end)
      or c:index(list, place)
    return values.merge(values.condition(c, operators.apply(c, "eq", item, NIL)), NIL, place), item
  end,
  [pairs] = function(c, object)
    object = values.each(
      c,
      object,
      function(one)
        return tables.metamethod(c, a_table(c, one), "__pairs") and c:fail "a Group cannot use '__pairs'" or one
      end
    )
    return literal(next), object, NIL
  end,
  [next] = function(c, object, after)
    return unpack(values.each_of(c, { object or NIL, after or NIL }, function(plain)
      local key = tables.next_key(c, a_table(c, plain[1]), plain[2])
      return { kind = "list", key, values.type(key) == "nil" and NIL or tables.raw_get(c, plain[1], key) }
    end, values.each_known))
  end,
  [rawget] = function(c, object, key) return tables.raw_get(c, a_table(c, object), values.resolve(c, key)) end,
  [unpack] = function(c, list, first, last)
    list = list or convert.refuse(c, list, "list", "a table")
    local items, from = {}, fixed_value(c, first, "i") or 1
    local to = fixed_value(c, last, "j") or fixed_value(c, operators.apply(c, "len", list, list), "length")
    if type(from) ~= "number" or type(to) ~= "number" then c:fail "unpack takes numbers for 'i' and 'j'" end
    for i = from, to do
      items[#items + 1] = c:index(list, literal(i))
      c:spend()
    end
    return unpack(items)
  end,
  [table.insert] = function(c, list, item, extra)
    if extra then c:fail "for a Group, table.insert can only add at the end" end
    values.each(c, list, function(one)
      local length = operators.apply(c, "len", a_table(c, one), one)
      tables.raw_set(c, one, operators.apply(c, "add", length, literal(1)), item or NIL)
      return NIL
    end)
  end,
  [setmetatable] = function(c, object, metatable)
    object = a_table(c, object)
    if object.born ~= c.path then c:fail "a Group can give a metatable only to a table that it has just made" end
    object.metatable = a_table(c, metatable)
    return object
  end,
  [getmetatable] = function(c, value)
    return values.each(c, value, function(one)
      if one.kind == "known" then return c:apply(getmetatable, one) end
      return a_table(c, one).metatable or NIL
    end)
  end,
}

--- A behavior within another is compiled into it.
---@param c steer.Compilation
---@param rule steer.Value
---@param arguments steer.Value[]
---@return steer.Value force
function library.apply_behavior(c, rule, arguments)
  local given = {}
  for i, argument in ipairs(arguments) do
    given[i] = values.type(argument) == "Mix" and convert.to_vec(convert.force(c, argument, "force")) or argument
  end
  return c:call(rule, given, function(result)
    return values.each(
      c,
      result,
      function(one) return values.is_false(one) and convert.ZERO or convert.to_vec(convert.force(c, one, "result")) end
    )
  end)[1]
end

---@param c steer.Compilation
---@param behavior steer.Value
---@param arguments steer.Value[]
---@return steer.Value
local function call_behavior(c, behavior, arguments)
  return values.each(c, arguments[1], function(mover)
    if values.type(mover) ~= "Mover" then convert.refuse(c, mover, "a behavior's first argument here", "a Mover") end
    local force = library.apply_behavior(c, c:apply(system.rule_of, behavior), { mover, unpack(arguments, 2) })
    local most = c:node("max_force", convert.living(c, mover))
    return { kind = "list", convert.to_vec(c:node("limit", convert.vector(c, force, "result"), most)) }
  end)
end

local ADVICE = {
  [math.random] = "use me:random()",
  [system.keys("World").random] = "use me:random()",
  [pcall] = "test for the fault with 'if'",
  [print or pcall] = "to debug it, call the behavior with one Mover",
}
local COMPUTED = "this function takes only values that are the same for all members; for the rest, use those of 'steer'"

---@param f function
---@return boolean
function library.has(f) return BASE[f] ~= nil or FIXED[f] ~= nil or mover_methods[f] ~= nil end

---@param c steer.Compilation
---@param callee steer.Value a known function
---@param arguments steer.Value|steer.Value[] a list
---@return steer.Value results
function library.call(c, callee, arguments)
  local f = callee.value
  if f == select and arguments.ragged and values.resolve(c, arguments[1]).value == "#" then
    c:fail "how many values there are depends on the mover; return as many on every path"
  end
  if BASE[f] then return { kind = "list", BASE[f](c, unpack(arguments)) } end
  if mover_methods[f] then return mover_methods[f](c, arguments) end
  if system.rule_of(f) then return call_behavior(c, callee, arguments) end
  if FIXED[f] == nil then
    c:fail(
      "a Group cannot call this function for each member; %s",
      ADVICE[f] or "call it outside, and pass its result in"
    )
  end
  return values.each_of(c, arguments, function(plain)
    local handler, known = mathematics.handlers[f], {}
    for i, argument in ipairs(plain) do
      known[#known + 1] = convert.is_fixed(argument) and argument
        or not handler and values.type(argument) == "table" and f ~= tostring and tables.as_known(c, argument)
        or nil
      if not known[i] then break end
    end
    local results = #known == #plain and call_fixed(c, f, known)
    if results then return results end
    if f == tonumber and not plain[2] and values.type(plain[1]) == "number" then return { kind = "list", plain[1] } end
    if f == tostring or f == string.format then
      return { kind = "list", { kind = "text", value = f == tostring and "?" or operators.sample(c, plain[1]) } }
    end
    return { kind = "list", (handler or c:fail(COMPUTED))(c, unpack(plain)) }
  end)
end

return library
