-- The functions of numbers and of Vecs, for arguments that differ by mover.
local part, steer = ...
local convert, operators, system, values = part "convert", part "operators", part "system", part "values"
local constant, number, point = convert.constant, convert.number, convert.point
local to_number, to_vec = convert.to_number, convert.to_vec

--- Takes arguments that are no merges or choices, and returns the results.
---@alias steer.Handler fun(c: steer.Compilation, ...: steer.Value): steer.Value?, steer.Value?

---@type table<function, steer.Handler>
local handlers = {}

--- For that name in `steer` and in `math`, where they have it.
---@param name string
---@param formula fun(c: steer.Compilation, ...: steer.Node): steer.Node
---@param parameters string[]
local function of_numbers(name, formula, parameters)
  ---@type steer.Handler
  local function handler(c, ...)
    local nodes = {}
    for i, parameter in ipairs(parameters) do
      nodes[i] = number(c, (select(i, ...)), parameter)
    end
    return to_number(formula(c, nodes[1], nodes[2], nodes[3]))
  end
  handlers[steer[name] or handler], handlers[math[name] or handler] = handler, handler
end

---@param c steer.Compilation
---@param x steer.Node
---@return steer.Node
local function ceiling(c, x) return c:node("negate", c:node("floor", c:node("negate", x))) end

---@param c steer.Compilation
---@param x steer.Node
---@return steer.Node
local function toward_zero(c, x)
  return c:node("select", c:node("below", x, constant(c, 0)), ceiling(c, x), c:node("floor", x))
end

---@param c steer.Compilation
---@param x steer.Node a sine or a cosine
---@return steer.Node
local function other_leg(c, x)
  return c:node("sqrt", c:node("multiply", c:node("subtract", constant(c, 1), x), c:node("add", constant(c, 1), x)))
end

for name in ("abs floor sqrt exp sin cos"):gmatch "%S+" do
  of_numbers(name, function(c, x) return c:node(name, x) end, { "x" })
end
of_numbers("ceil", ceiling, { "x" })
of_numbers("tan", function(c, x) return c:node("divide", c:node("sin", x), c:node("cos", x)) end, { "x" })
of_numbers("asin", function(c, x) return c:node("atan2", x, other_leg(c, x)) end, { "x" })
of_numbers("acos", function(c, x) return c:node("atan2", other_leg(c, x), x) end, { "x" })
of_numbers("atan2", function(c, y, x) return c:node("atan2", y, x) end, { "y", "x" })
of_numbers("deg", function(c, x) return c:node("multiply", x, constant(c, 180 / math.pi)) end, { "x" })
of_numbers("rad", function(c, x) return c:node("multiply", x, constant(c, math.pi / 180)) end, { "x" })
of_numbers("log10", function(c, x) return c:node("divide", c:node("log", x), constant(c, math.log(10))) end, { "x" })
of_numbers("tanh", function(c, x)
  local grown = c:node("add", c:node("exp", c:node("add", x, x)), constant(c, 1))
  return c:node("subtract", constant(c, 1), c:node("divide", constant(c, 2), grown))
end, { "x" })
of_numbers("pow", function(c, x, y) return c:node("power", x, y) end, { "x", "y" })
of_numbers(
  "clamp",
  function(c, x, low, high) return c:node("min", c:node("max", x, low), high) end,
  { "x", "low", "high" }
)
of_numbers("fmod", function(c, x, y)
  local rest = c:node("modulo", c:node("abs", x), c:node("abs", y))
  return c:node("select", c:node("below", x, constant(c, 0)), c:node("negate", rest), rest)
end, { "x", "y" })

for _, name in ipairs { "min", "max" } do
  handlers[steer[name]] = function(c, first, ...)
    local extreme = number(c, first, "x")
    for _, value in ipairs { ... } do
      extreme = c:node(name, extreme, number(c, value, "x"))
    end
    return to_number(extreme)
  end
  handlers[math[name]] = handlers[steer[name]]
end

-- Older Luas ignore the second argument of these two.
local HAS_X, HAS_BASE = math.atan(1, -1) > 1, math.log(4, 2) > 1.5

handlers[math.atan] = function(c, y, x)
  return to_number(c:node("atan2", number(c, y, "y"), HAS_X and x and number(c, x, "x") or constant(c, 1)))
end
handlers[math.log] = function(c, x, base)
  local logarithm = c:node("log", number(c, x, "x"))
  return to_number(
    HAS_BASE and base and c:node("divide", logarithm, c:node("log", number(c, base, "base"))) or logarithm
  )
end
handlers[math.modf] = function(c, x)
  local whole = toward_zero(c, number(c, x, "x"))
  return to_number(whole), to_number(c:node("subtract", number(c, x, "x"), whole))
end

handlers[steer.lerp] = function(c, a, b, t)
  local share = number(c, t, "t")
  local rest = c:node("subtract", constant(c, 1), share)
  if values.type(a) ~= "number" then
    return to_vec(c:node("add_vec", c:node("scale", point(c, a, "a"), rest), c:node("scale", point(c, b, "b"), share)))
  end
  return to_number(
    c:node("add", c:node("multiply", number(c, a, "a"), rest), c:node("multiply", number(c, b, "b"), share))
  )
end

handlers[steer.vec] = function(c, x, y)
  if not x then return convert.ZERO end
  if y or values.type(x) == "number" then return to_vec(c:node("vec", number(c, x, "x"), number(c, y, "y"))) end
  return to_vec(point(c, x, "point"))
end

--- The distance to a neighbor is at hand as its square.
---@param c steer.Compilation
---@param vec steer.Node
---@return steer.Node
local function length(c, vec)
  if vec.op ~= "other_offset" then return c:node("length", vec) end
  local distance = c:node("sqrt", c:node "other_distance_squared")
  distance.square = distance[1]
  return distance
end

---@type table<string, fun(c: steer.Compilation, self: steer.Node, ...: steer.Value): steer.Value?, steer.Value?>
local VEC_METHODS = {
  length = function(c, self) return to_number(length(c, self)) end,
  angle = function(c, self) return to_number(c:node("atan2", c:node("y", self), c:node("x", self))) end,
  unpack = function(c, self) return to_number(c:node("x", self)), to_number(c:node("y", self)) end,
  unit = function(c, self) return to_vec(c:node("unit", self)) end,
  perp = function(c, self) return to_vec(c:node("perp", self)) end,
  rotate = function(c, self, angle) return to_vec(c:node("rotate", self, number(c, angle, "angle"))) end,
  cross = function(c, self, other) return to_number(c:node("cross", self, point(c, other, "other"))) end,
  limit = function(c, self, most)
    return to_vec(c:node("limit", self, convert.length(c, most, "length") or number(c, most, "length")))
  end,
  lerp = function(c, self, other, t) return (handlers[steer.lerp](c, to_vec(self), other, t)) end,
  distance = function(c, self, other)
    return to_number(c:node("length", c:node("subtract_vec", self, point(c, other, "other"))))
  end,
  dot = function(c, self, other)
    local with = point(c, other, "other")
    if self == with and self.op == "other_offset" then
      return to_number(operators.product(c, length(c, self), length(c, self)))
    end
    return to_number(c:node("dot", self, with))
  end,
}
for name, method in pairs(VEC_METHODS) do
  handlers[system.keys("Vec")[name]] = function(c, self, ...)
    if values.type(self or values.NIL) ~= "Vec" then c:fail("call it with a colon, as in v:%s(...)", name) end
    return method(c, convert.vector(c, self, "self"), ...)
  end
end

return { handlers = handlers, length = length }
