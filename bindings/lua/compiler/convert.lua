-- From values to nodes, by the rules with which the binding reads its arguments.
local part, steer = ...
local values = part "values"
local literal = values.literal

local convert = {}

---@param node steer.Node
---@return steer.Value
function convert.to_number(node) return { kind = "number", node = node } end

---@param node steer.Node
---@return steer.Value
function convert.to_vec(node) return { kind = "vec", node = node } end

---@param c steer.Compilation
---@param node steer.Node
---@return steer.Value
function convert.to_boolean(c, node) return values.boolean(c, c.conditions:of(node)) end

convert.ZERO = literal(steer.vec(0, 0))
convert.INDICES = 16777216 -- an id is its generation times this, and its index

--- Whether it can be worked with when the Mix is made. Movers and Mixes are read only when it is steered.
---@param value steer.Value
---@return boolean
function convert.is_fixed(value)
  local kind = value.kind == "known" and values.type(value)
  return kind and kind ~= "Mover" and kind ~= "Mix" and kind ~= "table"
end

---@param c steer.Compilation
---@param value steer.Value?
---@param name string
---@param wanted string
---@return any
function convert.refuse(c, value, name, wanted)
  return c:fail("'%s' must be %s, got %s", name, wanted, values.describe(value or values.NIL))
end

---@param c steer.Compilation
---@param value steer.Value?
---@param name string
---@return steer.Node
function convert.number(c, value, name)
  value = values.each(c, value, function(one)
    if one.kind == "id" then
      local high = c:node("multiply", c:node("generation", one.node), convert.constant(c, convert.INDICES))
      return convert.to_number(c:emit { high, c:node("index", one.node), op = "add", coarse = true })
    end
    return values.type(one) == "number" and one or convert.refuse(c, one, name, "a number")
  end)
  value = values.resolve(c, value)
  return value.node or c:constant("number", value)
end

---@param c steer.Compilation
---@param number number
---@return steer.Node
function convert.constant(c, number) return c:constant("number", literal(number)) end

---@param number number
---@return boolean
local function is_negative(number) return number < 0 end

--- Nil for nil. One that is the same for all is checked as a Mover call would check it, unless none may get here.
---@param c steer.Compilation
---@param value steer.Value?
---@param name string
---@return steer.Node?
function convert.length(c, value, name)
  value = values.resolve(c, value)
  if value.kind == "known" and value.value == nil then return nil end
  local node = convert.number(c, value, name)
  if value.kind == "known" and not c:is_in_branch() and c:apply(is_negative, value).value then
    c:fail("'%s' must not be negative", name)
  end
  return node
end

---@param mover steer.Mover
---@return boolean
local function is_alive(mover) return mover.alive end

--- The core takes a mover that is gone only from a program that asks.
---@param c steer.Compilation
---@param mover steer.Value
---@return steer.Condition
function convert.presence(c, mover) return c.conditions:of(c:emit { mover.node, op = "exists", marks = true }) end

--- A Mover from outside is the same value wherever it comes up.
---@param c steer.Compilation
---@param value steer.Value of the type Mover
---@return steer.Value
function convert.mover(c, value)
  if value.kind == "mover" then return value end
  local node = c:constant("mover", value)
  if c.movers[node] then return c.movers[node] end
  c.movers[node] = { kind = "mover", node = node }
  if not c:apply(is_alive, value).value then
    convert.presence(c, c.movers[node])
    c.movers[node].present = c.conditions.never
  end
  return c.movers[node]
end

--- The node of a mover that is about to be read.
---@param c steer.Compilation
---@param value steer.Value of the type Mover
---@return steer.Node
function convert.living(c, value)
  local mover, path = convert.mover(c, value), c.path
  mover.was_read = true
  if mover.present then
    c.path = c.conditions:unless(path, mover.present)
    c:fail_if_taken(c:at_line "the mover was removed; check 'alive' first")
    c.path = path
  end
  return mover.node
end

---@param c steer.Compilation
---@param value steer.Value
---@param key any
---@return steer.Value? field nil if it is surely nil, or the value can have none
function convert.field(c, value, key)
  local kind = values.type(value)
  if kind ~= "table" and kind ~= "userdata" and kind ~= "cdata" then return nil end
  local field = values.resolve(c, c:index(value, literal(key)))
  return (field.kind ~= "known" or field.value ~= nil) and field or nil
end

---@param c steer.Compilation
---@param value steer.Value
---@param name string
---@return steer.Value? vec
local function as_pair(c, value, name)
  if values.type(value) == "Vec" then return value end
  local x = convert.field(c, value, "x")
  local y = convert.field(c, value, x and "y" or 2)
  x = x or values.type(value) == "table" and convert.field(c, value, 1) or nil
  return x and convert.to_vec(c:node("vec", convert.number(c, x, name .. ".x"), convert.number(c, y, name .. ".y")))
end

---@param c steer.Compilation
---@param value steer.Value?
---@param read fun(value: steer.Value): steer.Value
---@return steer.Node
local function vec_node(c, value, read)
  value = values.resolve(c, values.each(c, value, read))
  return value.node or c:constant("vector", value)
end

--- A velocity or an offset.
---@param c steer.Compilation
---@param value steer.Value?
---@param name string
---@return steer.Node
function convert.vector(c, value, name)
  return vec_node(
    c,
    value,
    function(one) return as_pair(c, one, name) or convert.refuse(c, one, name, "a Vec or {x, y}") end
  )
end

--- The force of a Mix, as a part of the program.
---@param c steer.Compilation
---@param mix fun(): steer.Value
---@param forces? steer.Node[]
---@return steer.Value
function convert.call(c, mix, forces)
  return convert.to_vec(c:effect("call this behavior", { op = "call", input = mix, forces = forces }))
end

--- A vector, or a Mix.
---@param c steer.Compilation
---@param value steer.Value?
---@param name string
---@return steer.Node
function convert.force(c, value, name)
  return vec_node(c, value, function(one)
    if values.type(one) ~= "Mix" then return as_pair(c, one, name) or convert.refuse(c, one, name, "a Vec") end
    c.variables = {} -- it may write them
    return convert.call(c, function() return one end)
  end)
end

---@param c steer.Compilation
---@param value steer.Value?
---@param name string
---@return steer.Node
function convert.point(c, value, name)
  return vec_node(c, value, function(one)
    if values.type(one) == "Mover" then return convert.to_vec(c:node("position", convert.living(c, one))) end
    local pair = as_pair(c, one, name)
    local position = not pair and convert.field(c, one, "position")
    return pair
      or position and convert.to_vec(convert.vector(c, position, "position"))
      or convert.refuse(c, one, name, "a point: a Vec, a Mover, {x, y} or anything with .x and .y")
  end)
end

---@param c steer.Compilation
---@param value steer.Value no merge or choice
---@param name string
---@param moves boolean
---@return steer.Node
function convert.target(c, value, name, moves)
  if values.type(value) == "Mover" then return c:node("target_of", convert.living(c, value)) end
  local point, velocity = convert.point(c, value, name), moves and convert.field(c, value, "velocity")
  return c:node("target_at", point, velocity and convert.vector(c, velocity, "velocity") or nil)
end

return convert
