-- A Mover's methods.
local part = ...
local convert, fields, mathematics = part "convert", part "mover_fields", part "math_library"
local operators, system, tables, values = part "operators", part "system", part "tables", part "values"
local literal, NIL, to_number, to_vec = values.literal, values.NIL, convert.to_number, convert.to_vec
local unpack = table.unpack or unpack
local MOVER, GROUP = system.keys "Mover", system.keys "Group"

--- Those that any mover may be asked, and those for the behavior's own alone.
---@type table<string, steer.Handler>, table<string, steer.Handler>
local ANY, OWN = {}, {}

---@param value steer.Value?
---@return boolean
local function is_given(value) return value ~= nil and values.type(value) ~= "nil" end

--- Calls a function when the Mix is made.
---@param c steer.Compilation
---@param what string for an error
---@param run function
---@param ... steer.Value
---@return steer.Value
local function apply_to_known(c, what, run, ...)
  local operands = { ... }
  for i, operand in ipairs(operands) do
    operands[i] = tables.as_known(c, operand)
      or c:fail("%s must be the same for all members; choose between fixed ones with 'if'", what)
  end
  return c:apply(run, unpack(operands))
end

---@param c steer.Compilation
---@param tags steer.Value?
---@return integer slot
local function tags_slot(c, tags) return c.recording:slot_of(apply_to_known(c, "tags", system.tags, tags or NIL)) end

---@param c steer.Compilation
---@param options steer.Value?
---@param names string[]
---@return table<string, steer.Value>
local function read_options(c, options, names)
  local read = {}
  if not is_given(options) then return read end
  ---@cast options steer.Value
  if values.type(options) ~= "table" then convert.refuse(c, options, "options", "a table") end
  for _, name in ipairs(names) do
    read[name] = convert.field(c, options, name)
  end
  for _, key in ipairs(tables.keys(c, options)) do
    if not read[c.recording:pin(key)] then
      c:fail("unknown key '%s'; there are %s", tostring(key.value), table.concat(names, ", "))
    end
  end
  return read
end

ANY.xy = function(c, mover) return fields.get(c, mover, "x"), fields.get(c, mover, "y") end

for _, op in ipairs { "is", "on" } do
  ANY[op] = function(c, mover, tags)
    return fields.latest(
      c,
      mover,
      op == "is" and "tags" or "position",
      function(one) return convert.to_boolean(c, fields.read(c, one, { op = op, slot = tags_slot(c, tags) })) end
    )
  end
end

ANY.offset = function(c, mover, point)
  if mover.is_me and point and point.kind == "mover" and point.node.op == "other" then
    return to_vec(c:node "other_offset")
  end
  return to_vec(c:node("offset", convert.point(c, mover, "mover"), convert.point(c, point, "point")))
end

ANY.sees = function(c, mover, target, given)
  local options = read_options(c, given, { "range", "fov", "ignores" })
  local node = { op = "sees", slot = options.ignores and tags_slot(c, options.ignores) }
  node[2] = convert.point(c, target, "target")
  node[3], node[4] = convert.length(c, options.range, "range"), convert.length(c, options.fov, "fov")
  return convert.to_boolean(c, fields.read(c, mover, node))
end

for _, op in ipairs { "tag", "untag" } do
  OWN[op] = function(c, _, tags)
    c:effect("change a tag", { op = op, slot = tags_slot(c, tags) })
    c.changed.tags = true
  end
end

OWN.face = function(c, _, point)
  c:effect("face", { nil, convert.point(c, point, "point"), op = "face" })
  c.changed.heading = true
end

OWN.set = function(c, me, def)
  if not def or values.type(def) ~= "table" then convert.refuse(c, def, "def", "a table") end
  for _, key in ipairs(tables.keys(c, def)) do
    fields.set(c, me, c.recording:pin(key), c:index(def, key))
  end
end

OWN.random = function(c, _, a, b)
  local low, high = a and convert.number(c, a, "a"), a and convert.number(c, b, "b")
  local share = c:effect("draw a random number", { op = "random" })
  return to_number(a and c:node("add", low, c:node("multiply", c:node("subtract", high, low), share)) or share)
end

-- Neighbors

--- Gives the `input` of a node that looks at neighbors.
---@param c steer.Compilation
---@param options steer.Value
---@return fun(): steer.Value
local function neighbors_input(c, options)
  local neighbors = apply_to_known(c, "'among' and 'fov'", system.neighbors, c.group, options)
  return function() return neighbors end
end

OWN.nearest = function(c, _, among, radius)
  local options = tables.new(c)
  tables.raw_set(c, options, literal "among", among or NIL)
  local limit = convert.length(c, radius, "radius")
  if c.scope and limit and limit.op ~= "number" then
    c:fail "inside a sum, 'nearest' takes no computed radius; call it before"
  end
  local found = c:emit { limit, op = "nearest", input = neighbors_input(c, options) }
  return values.merge(c.conditions:of(c:node("exists", found)), { kind = "mover", node = found }, NIL)
end

--- A failure for one neighbor is known to the mover by a count of them.
---@param c steer.Compilation
---@param scope steer.Scope
---@param radius steer.Node
---@param input fun(): steer.Value
local function fail_for_neighbors(c, scope, radius, input)
  local path, conditions, failing, messages = c.path, c.conditions, {}, {}
  for _, failure in ipairs(scope.failures) do
    messages[#messages + 1] = not failing[failure.message] and failure.message or nil
    failing[failure.message] = conditions:either(failing[failure.message] or conditions.never, failure.condition)
  end
  for _, message in ipairs(messages) do
    local count = c:emit { radius, convert.constant(c, 1), c:node_of(failing[message]), op = "total", input = input }
    c.path = conditions:both(path, conditions:of(c:node("below", convert.constant(c, 0), count)))
    c:fail_if_taken(message)
  end
  c.path = path
end

---@param c steer.Compilation
---@param op "sum"|"total"
---@param result steer.Value
---@return steer.Value amount nil for one who adds nothing
local function amount_of(c, op, result)
  return values.each(c, result, function(one)
    if values.is_false(one) then return NIL end
    if (values.type(one) == "number") == (op == "sum") then
      convert.refuse(
        c,
        one,
        "f's result",
        op == "sum" and "a Vec or nil (for numbers, use total)" or "a number or nil (for Vecs, use sum)"
      )
    end
    return op == "sum" and to_vec(convert.vector(c, one, "f's result"))
      or to_number(convert.number(c, one, "f's result"))
  end)
end

--- Gathers what a vector is scaled by into one number, by which the core multiplies as it adds.
---@param c steer.Compilation
---@param vec steer.Node
---@return steer.Node vec
---@return steer.Node? factor
local function factored(c, vec)
  local factors, divisors, sign = {}, {}, 1
  while vec.op == "scale" or vec.op == "divide_vec" or vec.op == "negate_vec" do
    table.insert(vec.op == "scale" and factors or divisors, vec[2])
    vec, sign = assert(vec[1]), vec.op == "negate_vec" and -sign or sign
  end
  if vec.op == "unit" and vec[1].op == "other_offset" then
    vec = assert(vec[1])
    table.insert(divisors, c:node("max", mathematics.length(c, vec), convert.constant(c, 1e-12)))
  end
  if sign < 0 or #factors == 0 and #divisors > 0 then table.insert(factors, convert.constant(c, sign)) end
  local factor = table.remove(factors)
  for _, more in ipairs(factors) do
    factor = c:node("multiply", factor, more)
  end
  if #divisors == 2 then divisors = { operators.product(c, divisors[1], divisors[2]) } end
  for _, divisor in ipairs(divisors) do
    factor = c:node("divide", factor, divisor)
  end
  return vec, factor
end

for _, op in ipairs { "sum", "total" } do
  OWN[op] = function(c, _, given_radius, f, options)
    if c.scope then c:fail "a Group cannot sum inside a sum; keep each mover's result in a variable, and read that" end
    local radius = convert.length(c, given_radius, "radius") or convert.number(c, given_radius, "radius")
    if not f or values.type(f) ~= "function" then convert.refuse(c, f, "f", "a function(other, offset, distance)") end
    local scope, sound, offset = { path = c.path, failures = {} }, c.sound, c:node "other_offset"
    local arguments =
      { { kind = "mover", node = c:node "other" }, to_vec(offset), to_number(mathematics.length(c, offset)) }
    local input = neighbors_input(c, options or NIL)
    c.scope = scope
    local amount = c:call(f, arguments, function(result) return amount_of(c, op, result) end)[1]
    c.scope, c.sound = nil, sound
    fail_for_neighbors(c, scope, radius, input)

    local adds, node = c.conditions:given(values.condition(c, amount), c.path), { radius, op = op, input = input }
    if c.conditions:both(adds, c.path) == c.conditions.never then return op == "sum" and convert.ZERO or literal(0) end
    c.path = c.conditions:both(scope.path, adds)
    node[2], node[3] = values.resolve(c, amount).node, adds ~= c.conditions.always and c:node_of(adds) or nil
    c.path = scope.path
    if op == "sum" then
      node[2], node[4] = factored(c, node[2])
    end
    return (op == "sum" and to_vec or to_number)(c:emit(node))
  end
end

-- Built-in behaviors

---@param c steer.Compilation
---@param name string
---@param ... steer.Value
---@return steer.Value
local function call_built_in(c, name, ...)
  local mix = apply_to_known(c, ("the arguments of '%s'"):format(name), GROUP[name], c.group, ...)
  return convert.call(c, function() return mix end)
end

local FIXED_ARGUMENTS = {}
for name in
  ([[separate align cohere avoid_movers avoid_obstacles hide escape contain go_to follow_path follow_flow
  follow_leader keep_offset]]):gmatch "%S+"
do
  FIXED_ARGUMENTS[name] = true
  OWN[name] = function(c, _, ...) return call_built_in(c, name, ...) end
end

--- Toward a neighbor it leaves no mark, which it has from being given one.
---@param c steer.Compilation
---@param node table with its op, and its operands from the second on
---@return steer.Value
local function behave(c, node)
  if not c.scope then return to_vec(c:effect("", node)) end
  node[1] = c:node("exists", c:node "other")
  return to_vec(c:emit(node))
end

--- Whether a target is a tag, a Group, or a list of those.
---@param c steer.Compilation
---@param target steer.Value
---@return boolean
local function names_many(c, target)
  local kind = values.type(target)
  if kind == "table" then kind = values.type(c:index(target, literal(1))) end
  return kind == "string" or kind == "Group"
end

-- The name of its target, whether that moves, and the name of its number.
local TARGETED = {
  seek = { "target", false },
  flee = { "target", false, "radius" },
  arrive = { "target", false, "slow_radius" },
  pursue = { "quarry", true, "max_lead" },
  evade = { "threat", true, "radius" },
}
for op, parameters in pairs(TARGETED) do
  OWN[op] = function(c, _, target, number, extra)
    if is_given(extra) or is_given(number) and not parameters[3] then c:fail("'%s' has one argument too many", op) end
    if not is_given(target) and (op == "seek" or op == "arrive") then
      return call_built_in(c, op, NIL, number or NIL)
    end
    if target and names_many(c, target) then
      if is_given(number) and number.node then
        c:fail(
          "with a tag or a Group as the target, '%s' must be the same for all members; use me:nearest(...) as the target",
          parameters[3]
        )
      end
      return call_built_in(c, op, target, parameters[3] and (number or NIL))
    end
    local node = convert.target(c, target or NIL, parameters[1], parameters[2])
    return behave(c, { nil, node, convert.length(c, number, parameters[3]), op = op })
  end
end

OWN.interpose = function(c, _, a, b)
  return behave(
    c,
    { nil, convert.target(c, a or NIL, "a", true), convert.target(c, b or NIL, "b", true), op = "interpose" }
  )
end

OWN.match_velocity = function(c, _, velocity)
  return behave(c, { nil, convert.vector(c, velocity, "velocity"), op = "match_velocity" })
end

OWN.brake = function(c, me) return OWN.match_velocity(c, me, convert.ZERO) end

OWN.wander = function(c, _, given)
  local names, node = { "radius", "distance", "rate" }, { op = "wander" }
  local options = read_options(c, given, names)
  for i, name in ipairs(names) do
    node[i + 1] = convert.length(c, options[name], name)
  end
  return behave(c, node)
end

--- For a behavior whose inputs are forces that the program has worked out.
---@param c steer.Compilation
---@param name string
---@param given steer.Value[]
---@param options? steer.Value
---@return steer.Value
local function combine(c, name, given, options)
  local forces = {}
  for i, force in ipairs(given) do
    forces[i] = convert.force(c, force, "force")
  end
  options = options and apply_to_known(c, ("the options of '%s'"):format(name), select, literal(1), options)
  return convert.call(c, function()
    local arguments = {}
    for i, force in ipairs(forces) do
      arguments[i] = c:apply(system.computed, c.group, literal(force.place))
    end
    arguments[#arguments + 1] = options
    return c:apply(GROUP[name], c.group, unpack(arguments))
  end, forces)
end

OWN.first = function(c, _, ...) return combine(c, "first", { ... }) end
OWN.prioritize = function(c, _, ...) return combine(c, "prioritize", { ... }) end
OWN.queue = function(c, _, force, options) return combine(c, "queue", { force or NIL }, options) end

OWN.when = function(c, me, tags, force, otherwise)
  local tagged = values.condition(c, (ANY.is(c, me, tags)))
  local yes = to_vec(convert.force(c, force, "force"))
  return values.merge(
    tagged,
    yes,
    is_given(otherwise) and to_vec(convert.force(c, otherwise, "otherwise")) or convert.ZERO
  )
end

local ADVICE = {
  steer = "return the force",
  near = "use sum, total or nearest",
  touching = "use sum, total or nearest, with the two radii",
  keep_formation = "pass group:keep_formation(...) in as an argument",
  land = "tag it, and land those with the tag outside",
  remove = "tag it, and remove those with the tag outside",
}

---@param c steer.Compilation
---@param name string
---@param mover steer.Value?
---@param ... steer.Value
---@return steer.Value?, steer.Value?
local function call_method(c, name, mover, ...)
  if not (ANY[name] or OWN[name]) then
    c:fail("a Group cannot call '%s' inside a behavior; %s", name, ADVICE[name] or "call it outside")
  end
  mover = mover or NIL
  if values.type(mover) ~= "Mover" then c:fail("call it with a colon, as in me:%s(...)", name) end
  if OWN[name] and not mover.is_me then
    c:fail(
      "in a Group, only the behavior's own mover can '%s'; others can be read, and asked is, on, sees and offset",
      name
    )
  end
  return (ANY[name] or OWN[name])(c, mover, ...)
end

--- By the method; each returns a list.
---@type table<function, fun(c: steer.Compilation, arguments: steer.Value[]): steer.Value>
local methods = {}
for name, key in pairs(MOVER) do
  if type(type(key) == "table" and key[1] or key) ~= "number" then
    local split, has_options =
      FIXED_ARGUMENTS[name] and values.each_known or values.each,
      FIXED_ARGUMENTS[name] or name == "sum" or name == "total"
    ---@type fun(c: steer.Compilation, value: steer.Value, work: fun(value: steer.Value): steer.Value): steer.Value
    local function each(c, value, work)
      return split(c, value, has_options and function(one) return tables.each_version(c, one, work) end or work)
    end
    methods[type(key) == "table" and key[1] or key] = function(c, arguments)
      return values.each_of(
        c,
        arguments,
        function(plain) return { kind = "list", call_method(c, name, unpack(plain)) } end,
        each
      )
    end
  end
end
return methods
