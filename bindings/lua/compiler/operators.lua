-- Lua's operators.
local part = ...
local convert, system, tables, values = part "convert", part "system", part "tables", part "values"
local literal, to_number, to_vec = values.literal, convert.to_number, convert.to_vec

local operators = {}

---@type table<string, fun(a: any, b: any): any>
local PLAIN = {
  add = function(a, b) return a + b end,
  sub = function(a, b) return a - b end,
  mul = function(a, b) return a * b end,
  div = function(a, b) return a / b end,
  mod = function(a, b) return a % b end,
  pow = function(a, b) return a ^ b end,
  concat = function(a, b) return a .. b end,
  eq = function(a, b) return a == b end,
  lt = function(a, b) return a < b end,
  le = function(a, b) return a <= b end,
  unm = function(a) return -a end,
  len = function(a) return #a end,
}
for name in ("idiv band bor bxor shl shr bnot"):gmatch "%S+" do
  PLAIN[name] = function(a, b) return system.arithmetic(name, a, b) end
end

local OF_NUMBERS = { add = "add", sub = "subtract", mul = "multiply", div = "divide", mod = "modulo", pow = "power" }
local COMPARISONS = { eq = "equal", lt = "below", le = "at_most" }
local INDICES, LARGEST_DIVISOR = convert.INDICES, 4096 -- the square of that is still exact in a float

---@param c steer.Compilation
---@param a steer.Node
---@param b steer.Node
---@return steer.Node
function operators.product(c, a, b) return a == b and a.square or c:node("multiply", a, b) end

---@param c steer.Compilation
---@param base steer.Node
---@param exponent steer.Value
---@return steer.Node
function operators.power(c, base, exponent)
  local plain = exponent.kind == "known" and not exponent.slot and exponent.value
  if plain == 0.5 then return c:node("sqrt", base) end
  if plain ~= 2 and plain ~= 3 then return c:node("power", base, convert.number(c, exponent, "exponent")) end
  local square = operators.product(c, base, base)
  return plain == 2 and square or c:node("multiply", square, base)
end

---@param x number
---@return number
local function signed_square(x) return 1.0 * x * math.abs(x) end

---@param x number
---@return number
local function float_or_nan(x) return system.float_toward(x, math.huge) == x and x or 0 / 0 end

--- An id is too long for a float, and so comes in two parts.
---@param c steer.Compilation
---@param value steer.Value an id, or a known number
---@return steer.Node generation
---@return steer.Node index
local function halves_of_id(c, value)
  if value.kind == "id" then return c:node("generation", value.node), c:node("index", value.node) end
  if value.kind ~= "known" then c:fail "an id is too long for a Group's floats; compare it with another id" end
  local index = c:apply(PLAIN.mod, value, literal(INDICES))
  local generation = c:apply(PLAIN.div, c:apply(PLAIN.sub, value, index), literal(INDICES))
  return c:constant("number", generation), c:constant("number", index)
end

---@param c steer.Compilation
---@param id steer.Value
---@param divisor steer.Value
---@return steer.Value
local function remainder_of_id(c, id, divisor)
  local by = divisor.kind == "known" and c.recording:pin(divisor)
  if type(by) ~= "number" or by % 1 ~= 0 or by < 1 or by > LARGEST_DIVISOR then
    c:fail("for a Group, id %% n takes a whole n from 1 to %d that is the same for all", LARGEST_DIVISOR)
  end
  local generation, index = halves_of_id(c, id)
  local n = convert.constant(c, by --[[@as number]])
  local high = c:node("multiply", c:node("modulo", generation, n), convert.constant(c, INDICES % by))
  return to_number(c:node("modulo", c:node("add", high, c:node("modulo", index, n)), n))
end

---@param c steer.Compilation
---@param operator string
---@param a steer.Value
---@param b steer.Value
---@return steer.Condition
local function compare_numbers(c, operator, a, b)
  local conditions = c.conditions
  ---@param op string
  ---@param left steer.Node
  ---@param right steer.Node
  ---@return steer.Condition
  local function test(op, left, right) return conditions:of(c:node(op, left, right)) end
  if a.kind == "id" or b.kind == "id" then
    local a_high, a_low = halves_of_id(c, a)
    local b_high, b_low = halves_of_id(c, b)
    local by_index = conditions:both(test("equal", a_high, b_high), test(COMPARISONS[operator], a_low, b_low))
    return operator == "eq" and by_index or conditions:either(test("below", a_high, b_high), by_index)
  end
  local distance, range = b.node and b or a, b.node and a or b
  if distance.node and distance.node.square and range.kind == "known" then
    local squares = { [distance] = distance.node.square, [range] = c:constant("number", c:apply(signed_square, range)) }
    return test(COMPARISONS[operator], squares[a], squares[b])
  end
  local stored, known = a.stored and a or b, a.stored and b or a
  if not (stored.stored and known.kind == "known") then
    return test(COMPARISONS[operator], convert.number(c, a, "left side"), convert.number(c, b, "right side"))
  end
  -- A Mover call compares that float with a double. Rounding the double the right way gives the same answer.
  local rounds_up = (operator == "lt") == (stored == a)
  local bound = operator == "eq" and c:apply(float_or_nan, known)
    or c:apply(system.float_toward, known, literal(rounds_up and math.huge or -math.huge))
  local nodes = { [stored] = stored.node, [known] = c:constant("number", bound) }
  return test(COMPARISONS[operator], nodes[a], nodes[b])
end

---@param group steer.Group
---@return number
local function index_of_group(group) return group.alive and group.id % INDICES or -1 end

---@param c steer.Compilation
---@param a steer.Value
---@param b steer.Value of the same type
---@return steer.Condition
local function equality(c, a, b)
  local kind, conditions = values.type(a), c.conditions
  if kind == "number" then return compare_numbers(c, "eq", a, b) end
  if kind == "Mover" then return conditions:of(c:node("same", convert.mover(c, a).node, convert.mover(c, b).node)) end
  if kind == "Group" then
    local left = a.node or c:constant("number", c:apply(index_of_group, a))
    return conditions:of(c:node("equal", left, b.node or c:constant("number", c:apply(index_of_group, b))))
  elseif kind == "Vec" then
    local left, right = convert.vector(c, a, "left side"), convert.vector(c, b, "right side")
    local across = conditions:of(c:node("equal", c:node("x", left), c:node("x", right)))
    return conditions:both(across, conditions:of(c:node("equal", c:node("y", left), c:node("y", right))))
  elseif kind == "boolean" then
    local left, right = values.truth(c, a), values.truth(c, b)
    return conditions:either(conditions:both(left, right), conditions:negation(conditions:either(left, right)))
  end
  return a == b and conditions.always or conditions.never
end

---@param c steer.Compilation
---@param operator string
---@param a steer.Value
---@param b steer.Value
---@return steer.Value
local function on_vecs(c, operator, a, b)
  local kinds = values.type(a) .. " " .. values.type(b)
  if operator == "unm" then return to_vec(c:node("negate_vec", convert.force(c, a, "operand"))) end
  if operator == "add" or operator == "sub" then
    local left = (values.type(a) == "Mix" and convert.force or convert.point)(c, a, "left side")
    local right = (values.type(b) == "Mix" and convert.force or convert.point)(c, b, "right side")
    return to_vec(c:node(OF_NUMBERS[operator] .. "_vec", left, right))
  end
  if kinds == "Vec Vec" and operator == "mul" then
    c:fail "cannot multiply two Vecs: use a:dot(b) or a:cross(b), or multiply by a number"
  end
  if operator == "mul" and values.type(a) == "number" then
    a, b = b, a
  end
  if operator ~= "mul" and operator ~= "div" or values.type(a) == "number" then
    c:fail "a Vec takes + and - with a point, and * and / by a number; for the rest, use its x, y or length()"
  end
  local vec, by = convert.force(c, a, "left side"), convert.number(c, b, operator == "mul" and "factor" or "divisor")
  return to_vec(c:node(operator == "mul" and "scale" or "divide_vec", vec, by))
end

---@param c steer.Compilation
---@param operator string
---@param a steer.Value
---@param b steer.Value
---@return steer.Value
local function on_numbers(c, operator, a, b)
  if COMPARISONS[operator] then return values.boolean(c, compare_numbers(c, operator, a, b)) end
  if operator == "mod" and a.kind == "id" then return remainder_of_id(c, a, b) end
  local left = convert.number(c, a, "left side")
  if operator == "unm" then return to_number(c:node("negate", left)) end
  if operator == "pow" then return to_number(operators.power(c, left, b)) end
  local right = convert.number(c, b, "right side")
  if operator == "mul" then return to_number(operators.product(c, left, right)) end
  if operator == "idiv" then return to_number(c:node("floor", c:node("divide", left, right))) end
  if OF_NUMBERS[operator] then return to_number(c:node(OF_NUMBERS[operator], left, right)) end
  return c:fail "a Group has floats, and so no bitwise operators; use %% and steer.floor, or tags"
end

local VECTORS, PLAIN_TYPES = { Vec = true, Mix = true }, { ["nil"] = true, boolean = true, ["function"] = true }
local TEXTS = { string = true, number = true }

-- Lua 5.1 asks no table for its length, and compares two only by a handler that both have.
local HAS_LEN = #setmetatable({}, { __len = function() return 1 end }) == 1
local HAS_ONE_SIDED_EQ = setmetatable({}, { __eq = function() return true end }) == {}

---@param c steer.Compilation
---@param operator string
---@param a steer.Value
---@param b steer.Value
---@return steer.Value?
local function handler_for(c, operator, a, b)
  if VECTORS[values.type(a)] or operator == "len" and not HAS_LEN then return nil end
  local left = tables.metamethod(c, a, "__" .. operator)
  if operator ~= "eq" or HAS_ONE_SIDED_EQ then return left or tables.metamethod(c, b, "__" .. operator) end
  local right = left and tables.metamethod(c, b, "__eq")
  return left and right and operators.apply(c, "eq", left, right).value and left or nil
end

--- What stands for a value in an error's message.
---@param c steer.Compilation
---@param value steer.Value
---@return string
function operators.sample(c, value)
  return value.kind == "text" and value.value
    or value.kind == "known" and not value.slot and tostring(value.value)
    or values.type(value) == "string" and c.recording:pin(value)
    or "?"
end

---@param c steer.Compilation
---@param operator string
---@param a steer.Value
---@param b steer.Value for an operator with one operand, that again
---@return steer.Value
local function operate(c, operator, a, b)
  local a_type, b_type, compares = values.type(a), values.type(b), COMPARISONS[operator]
  if (a.kind == "text" or b.kind == "text") and operator ~= "concat" and a_type ~= "nil" and b_type ~= "nil" then
    c:fail "a text that is made of what differs by mover can only be an error's message; choose between texts with 'if'"
  end
  local are_known = a.kind == "known" and b.kind == "known"
  if operator == "eq" and (a_type ~= b_type or a_type == "nil") then return literal(a_type == b_type) end
  if operator == "eq" and (are_known or a == b and a_type == "table") then
    return are_known and c:apply(PLAIN.eq, a, b) or literal(true)
  end
  local handler = handler_for(c, operator, a, b)
  if handler then
    local answer = c:call(handler, { a, b })[1] or values.NIL
    return compares and values.boolean(c, values.condition(c, answer)) or answer
  end
  if operator == "eq" then return values.boolean(c, equality(c, a, b)) end
  if operator == "len" and a.kind == "table" then return tables.length(c, a) end
  local wrong = PLAIN_TYPES[a_type] and a or PLAIN_TYPES[b_type] and b
  local is_fixed = not wrong and (convert.is_fixed(a) and convert.is_fixed(b) or operator == "len" and are_known)
  local result = is_fixed and c:attempt(PLAIN[operator], a, b)
  if result then return result end
  if operator == "concat" and TEXTS[a_type] and TEXTS[b_type] then
    return { kind = "text", value = operators.sample(c, a) .. operators.sample(c, b) }
  end
  if a_type == "number" and b_type == "number" and operator ~= "len" then return on_numbers(c, operator, a, b) end
  if compares then c:fail("attempt to compare %s with %s", values.describe(a), values.describe(b)) end
  if (VECTORS[a_type] or VECTORS[b_type]) and not wrong then return on_vecs(c, operator, a, b) end
  local action = operator == "len" and "get the length of" or operator == "concat" and "join" or "do arithmetic on"
  return c:fail("attempt to %s %s", action, values.describe(wrong or a_type == "number" and b or a))
end

---@param c steer.Compilation
---@param operator string as its metamethod is named, or "not"
---@param a steer.Value
---@param b steer.Value
---@return steer.Value
function operators.apply(c, operator, a, b)
  if operator == "not" then return values.boolean(c, c.conditions:negation(values.condition(c, a))) end
  return values.each_of(
    c,
    { a, b },
    function(plain) return operate(c, operator, plain[1], plain[2]) end,
    operator == "concat" and values.each_known or nil
  )
end

return operators
