-- The fields and variables of movers.
local part = ...
local convert, system, values = part "convert", part "system", part "values"
local literal, NIL, to_number = values.literal, values.NIL, convert.to_number

local fields = {}
local KEYS = system.keys "Mover"

--- For what an effect or a behavior may change of the mover itself.
---@param c steer.Compilation
---@param mover steer.Value
---@param node table with its op, and its operands from the second on
---@return steer.Node
function fields.read(c, mover, node)
  node[1], node.epoch = convert.living(c, mover), mover.is_me and c.epoch or nil
  return c:share(node)
end

---@param kind "number"|"vec"
---@param node steer.Node
---@return steer.Value
local function stored(kind, node) return { kind = kind, node = node, stored = true } end

---@param c steer.Compilation
---@param mover steer.Value
---@param op string
---@return steer.Node
local function fixed(c, mover, op) return c:node(op, convert.living(c, mover)) end

---@param c steer.Compilation
---@param mover steer.Value
---@param op string
---@return steer.Condition
local function holds(c, mover, op) return c.conditions:of(fields.read(c, mover, { op = op })) end

---@param mover steer.Mover
---@return integer
local function id_of(mover) return mover.id end

--- Reads what the behavior may have changed. Another mover may be its own by another name, which sees the change.
---@param c steer.Compilation
---@param mover steer.Value
---@param what string as in `changed`
---@param read fun(mover: steer.Value): steer.Value
---@return steer.Value
function fields.latest(c, mover, what, read)
  if mover.is_me or not c.changed[what] or mover.node and mover.node.op == "other" then return read(mover) end
  return values.merge(c.conditions:of(c:node("same", convert.mover(c, mover).node, c.me.node)), read(c.me), read(mover))
end

---@type table<string, fun(c: steer.Compilation, mover: steer.Value): steer.Value>
local READERS = {
  x = function(c, mover) return stored("number", c:node("x", fixed(c, mover, "position"))) end,
  y = function(c, mover) return stored("number", c:node("y", fixed(c, mover, "position"))) end,
  speed = function(c, mover) return to_number(c:node("length", fixed(c, mover, "velocity"))) end,
  id = function(c, mover) return mover.kind == "known" and c:apply(id_of, mover) or { kind = "id", node = mover.node } end,
  arrived = function(c, mover) return values.boolean(c, holds(c, mover, "arrived")) end,
  heading = function(c, mover)
    local heading = fields.read(c, mover, { op = "heading" })
    return to_number(c:node("atan2", c:node("y", heading), c:node("x", heading)))
  end,
  remaining = function(c, mover)
    return values.merge(holds(c, mover, "has_way"), stored("number", fields.read(c, mover, { op = "remaining" })), NIL)
  end,
  waypoint = function(c, mover)
    return values.merge(holds(c, mover, "has_way"), stored("vec", fields.read(c, mover, { op = "waypoint" })), NIL)
  end,
  reachable = function(c, mover)
    return values.merge(holds(c, mover, "has_way"), values.boolean(c, holds(c, mover, "reachable")), NIL)
  end,
  group = function(c, mover)
    local group = fixed(c, mover, "group")
    return values.merge(
      c.conditions:of(c:node("below", convert.constant(c, 0), group)),
      { kind = "group", node = group },
      NIL
    )
  end,
  target = function(c, mover)
    local other = fixed(c, mover, "target_mover")
    local point = stored("vec", fixed(c, mover, "target_point"))
    local target = values.merge(c.conditions:of(c:node("exists", other)), { kind = "mover", node = other }, point)
    return values.merge(c.conditions:of(fixed(c, mover, "has_target")), target, NIL)
  end,
  alive = function(c, given)
    local mover = convert.mover(c, given)
    -- If one that was read unasked is removed, the core refuses the whole Mix.
    if given.kind ~= "known" or mover.was_read and not mover.present then return literal(true) end
    mover.present = mover.present or convert.presence(c, mover)
    return values.boolean(c, mover.present)
  end,
}
for name in ("position velocity force"):gmatch "%S+" do
  READERS[name] = function(c, mover) return stored("vec", fixed(c, mover, name)) end
end
for name in ("max_speed max_force mass radius reaction_time max_turn_rate priority"):gmatch "%S+" do
  READERS[name] = function(c, mover) return stored("number", fixed(c, mover, name)) end
end
for name in ("wheeled solid pinned pushable"):gmatch "%S+" do
  READERS[name] = function(c, mover) return convert.to_boolean(c, fixed(c, mover, name)) end
end

--- The op that reads a variable by this name, if there is one. A name that is nothing of a Mover's is an error.
---@param c steer.Compilation
---@param name any
---@return string?
local function variable_op(c, name)
  if KEYS[name] and type(KEYS[name]) ~= "table" then return nil end
  return c.recording:pin(c:apply(system.variable, c.group, literal(name)))
end

---@param c steer.Compilation
---@param mover steer.Value
---@param op string
---@param name string
---@return steer.Value
local function read_variable(c, mover, op, name)
  local node = fields.read(c, mover, { op = op, slot = c.recording:slot_of(literal(name)) })
  return stored(op == "variable" and "number" or "vec", node)
end

--- What it writes is passed on to later reads, so that a sum which uses them need not wait for the effect.
---@param c steer.Compilation
---@param me steer.Value
---@param op string
---@param name string
---@return steer.Cell
local function own_variable(c, me, op, name)
  c.variables[name] = c.variables[name] or values.cell(read_variable(c, me, op, name), c.conditions.always, nil)
  return c.variables[name]
end

---@param c steer.Compilation
---@param mover steer.Value
---@param name any
---@return steer.Value
function fields.get(c, mover, name)
  local op = variable_op(c, name)
  if op or READERS[name] then
    return fields.latest(c, mover, name, function(one)
      if not op then return READERS[name](c, one) end
      return one.is_me and own_variable(c, one, op, name).value or read_variable(c, one, op, name)
    end)
  end
  if type(KEYS[name]) == "number" then c:fail("a Group cannot read '%s' as a list; ask with is(\"name\")", name) end
  local key = type(KEYS[name]) == "table" and KEYS[name][1] or KEYS[name]
  if type(key) == "number" then
    c:fail("a Group cannot read '%s' inside a behavior; read it outside, and tag the mover", name)
  end
  return literal(key)
end

---@param c steer.Compilation
---@param mover steer.Value
---@param name any
---@param value steer.Value
function fields.set(c, mover, name, value)
  local op = variable_op(c, name)
  if not mover.is_me then c:fail "in a Group, a behavior changes only its own mover; let the other read this one" end
  if not op then c:fail("in a Group, a behavior writes only variables; set '%s' outside, or return a force", name) end
  ---@cast op string
  local cell, is_number = own_variable(c, mover, op, name), op == "variable"
  local node = is_number and convert.number(c, value, name) or convert.point(c, value, name)
  c:effect(
    "write a variable",
    { nil, node, op = is_number and "set" or "set_vec", slot = c.recording:slot_of(literal(name)) }
  )
  c.changed[name] = true
  values.write(c, cell, stored(is_number and "number" or "vec", node))
end

return fields
