-- What stands for a Lua value while a behavior is compiled, and how those of two branches are joined.
local _, steer = ...

--- Of one of these kinds:
--- - `known`: `value` is the same for all members. It comes from `slot`, or is a literal
--- - `number`, `vec`, `mover`, `group`: a `node`. An `id` is that of the mover `node`
--- - `boolean`: a `condition`
--- - `text`: a string that differs by mover. It can only be an error's message, which `value` stands for
--- - `table`, `closure`: made by the behavior itself
--- - `merge`: `yes` where `condition` holds and `no` elsewhere, left as it is until it is used
--- - `choice`: one of its `options`, which could not be joined
--- - `list`, `loop`: results of a call, and the state of a `for`
---@class steer.Value
---@field kind string
---@field [integer] steer.Value
---@field value? any
---@field slot? integer
---@field name? string by which a nil was looked up
---@field node? steer.Node
---@field stored? boolean a Mover call would have this number as a float too
---@field is_me? boolean
---@field present? steer.Condition for a mover that may have been removed
---@field was_read? boolean
---@field condition? steer.Condition
---@field yes? steer.Value
---@field no? steer.Value
---@field options? steer.Option[]
---@field all_known? boolean
---@field cells? table<any, steer.Cell>
---@field keys? any[]
---@field border? integer its length when that was last asked for
---@field order? { keys: steer.Value[], places: table<any, integer> }
---@field ragged? boolean of a list: how long it is depends on the mover
---@field metatable? steer.Value
---@field born? steer.Condition
---@field scope? steer.Scope
---@field prototype? steer.Prototype
---@field file? string
---@field origin? steer.Value the function from outside that a closure is, or is within

---@alias steer.Option { condition: steer.Condition, value: steer.Value }

--- A place that all branches share: a captured local, a field of a table or a variable.
---@class steer.Cell
---@field kind "cell"
---@field value steer.Value
---@field born steer.Condition the movers for whom it exists
---@field scope steer.Scope?
---@field moved_to steer.Cell?

local values = {}

---@param value any
---@return steer.Value
function values.literal(value) return { kind = "known", value = value } end

values.NIL = values.literal(nil)

local TYPES = { vec = "Vec", mover = "Mover", group = "Group", id = "number", closure = "function", text = "string" }

--- Lua's name for its type, or Steer's.
---@param value steer.Value
---@return string
function values.type(value)
  if value.kind == "known" then return steer.type(value.value) or type(value.value) end
  return TYPES[value.kind] or value.kind
end

--- For a message.
---@param value steer.Value
---@return string
function values.describe(value) return value.name and ("nil ('%s')"):format(value.name) or values.type(value) end

---@param value steer.Value
---@return boolean
function values.is_false(value) return value.kind == "known" and not value.value end

---@param c steer.Compilation
---@param condition steer.Condition
---@return steer.Value
function values.boolean(c, condition)
  if condition.level == 0 then return values.literal(condition == c.conditions.always) end
  return { kind = "boolean", condition = condition }
end

--- Of a value that is no merge or choice.
---@param c steer.Compilation
---@param value steer.Value
---@return steer.Condition
function values.truth(c, value)
  if value.kind == "boolean" then return value.condition end
  return values.is_false(value) and c.conditions.never or c.conditions.always
end

---@param a steer.Value
---@param b steer.Value
---@return boolean
local function same(a, b)
  if a == b or a.kind ~= "known" or b.kind ~= "known" then return a == b end
  if a.value == nil or type(a.value) == "boolean" then return a.value == b.value end
  return not a.slot and not b.slot and rawequal(a.value, b.value)
end

---@param condition steer.Condition
---@param yes steer.Value
---@param no steer.Value
---@return steer.Value
function values.merge(condition, yes, no)
  if condition.level == 0 then return condition.id == 1 and yes or no end
  if same(yes, no) then return yes end
  if yes.kind == "list" and no.kind == "list" then
    local list = { kind = "list", ragged = yes.ragged or no.ragged or #yes ~= #no }
    for i = 1, math.max(#yes, #no) do
      list[i] = values.merge(condition, yes[i] or values.NIL, no[i] or values.NIL)
    end
    return list
  end
  local all_known = (yes.kind == "known" or yes.all_known) and (no.kind == "known" or no.all_known)
  return { kind = "merge", condition = condition, yes = yes, no = no, all_known = all_known }
end

local SELECTS = { number = "select", Vec = "select_vec", Mover = "select_mover" }

--- Values of one class can be joined into one.
---@param value steer.Value
---@return string?
local function class_of(value)
  local class = values.type(value)
  if value.kind == "id" or class == "Mover" and (value.kind == "known" or value.is_me) then return nil end
  return (SELECTS[class] or class == "boolean") and class or nil
end

---@param c steer.Compilation
---@param condition steer.Condition
---@param yes steer.Value
---@param no steer.Value
---@return steer.Value
local function join(c, condition, yes, no)
  local class, conditions = class_of(yes), c.conditions
  if same(yes, no) then return yes end
  if class == "boolean" then
    local holds = conditions:both(condition, values.truth(c, yes))
    return values.boolean(c, conditions:either(holds, conditions:unless(values.truth(c, no), condition)))
  end
  if condition.yes == conditions.never and condition.no == conditions.always then
    return join(c, conditions:negation(condition), no, yes)
  end
  local constant = class == "Vec" and "vector" or "number"
  local a, b = yes.node or c:constant(constant, yes), no.node or c:constant(constant, no)
  local node = a == b and a or c:node(SELECTS[class], c:node_of(condition), a, b)
  return { kind = values.type(yes):lower(), node = node, stored = yes.stored and no.stored }
end

---@param c steer.Compilation
---@param value steer.Value
---@return steer.Option[] options with at most one of each class
local function options_of(c, value)
  local conditions = c.conditions
  if value.options or value.kind ~= "merge" then
    return value.options or { { condition = conditions.always, value = value } }
  end
  local options = {}
  for _, option in ipairs(options_of(c, value.yes)) do
    local condition = conditions:both(option.condition, value.condition)
    options[#options + 1] = condition ~= conditions.never and { condition = condition, value = option.value } or nil
  end
  local from_yes = #options
  for _, option in ipairs(options_of(c, value.no)) do
    local condition, class, twin = conditions:unless(option.condition, value.condition), class_of(option.value), nil
    for i = 1, from_yes do
      if same(options[i].value, option.value) or class and class == class_of(options[i].value) then
        twin = options[i]
      end
    end
    if twin and condition ~= conditions.never then
      twin.condition = conditions:either(twin.condition, condition)
      twin.value = join(c, value.condition, twin.value, option.value)
    elseif condition ~= conditions.never then
      options[#options + 1] = { condition = condition, value = option.value }
    end
  end
  value.options = options
  return options
end

--- Steps past what the path decides.
---@param c steer.Compilation
---@param value steer.Value
---@return steer.Value
local function narrowed(c, value)
  while value.kind == "merge" do
    local taken = c.conditions:decide(value.condition, c.path)
    if taken == nil then break end
    value = taken and value.yes or value.no --[[@as steer.Value]]
  end
  local holds = nil
  if value.kind == "boolean" then holds = c.conditions:decide(value.condition, c.path) end
  return holds == nil and value or values.literal(holds)
end

--- As the movers on the path have it: never a merge, and a choice only if they differ.
---@param c steer.Compilation
---@param value steer.Value?
---@return steer.Value
function values.resolve(c, value)
  value = narrowed(c, value or values.NIL)
  if value.kind ~= "merge" and value.kind ~= "choice" then return value end
  local options = {}
  for _, option in ipairs(options_of(c, value)) do
    if c.conditions:both(option.condition, c.path) ~= c.conditions.never then options[#options + 1] = option end
  end
  return options[2] and { kind = "choice", options = options } or narrowed(c, options[1].value)
end

--- Runs some work for the movers on the path for whom a condition holds.
---@param c steer.Compilation
---@param condition steer.Condition
---@param work fun(value: steer.Value): steer.Value?
---@param value steer.Value
---@return steer.Value?
local function work_where(c, condition, work, value)
  local path, scope, depth, file, line = c.path, c.scope, c.depth, c.file, c.line
  c.path = c.conditions:both(path, condition)
  value = narrowed(c, value)
  local ok, result
  if values.is_false(value) then
    -- It may be that no mover has this nil, as when a tested number tells that there is a nearest.
    ok, result = pcall(work, value)
    if not ok and type(result) ~= "table" then error(result, 0) end
    c.path, c.scope, c.depth = c.conditions:both(path, condition), scope, depth
    if not ok then
      c:fail_if_taken(result --[[@as table]].message)
    end
  else
    ok, result = true, work(value)
  end
  c.path, c.file, c.line = path, file, line
  return ok and result or nil
end

--- Does some work for each thing that a value may be, and joins the results.
---@param c steer.Compilation
---@param value steer.Value?
---@param work fun(value: steer.Value): steer.Value
---@return steer.Value
function values.each(c, value, work)
  value = values.resolve(c, value)
  if value.kind ~= "choice" then return work(value) end
  local joined, covered = nil, c.conditions.never
  for _, option in ipairs(value.options) do
    local result = work_where(c, option.condition, work, option.value)
    if result then
      covered = c.conditions:either(covered, c.conditions:both(option.condition, c.path))
      joined = joined and values.merge(c.conditions:given(option.condition, covered), result, joined) or result
    end
  end
  return joined or work(value.options[1].value)
end

--- The same, but it keeps known values apart, for work that cannot take a computed one.
---@param c steer.Compilation
---@param value steer.Value?
---@param work fun(value: steer.Value): steer.Value
---@return steer.Value
function values.each_known(c, value, work)
  value = narrowed(c, value or values.NIL)
  if not value.all_known then return values.each(c, value, work) end
  ---@param half steer.Value
  ---@return steer.Value
  local function split(half) return values.each_known(c, half, work) end
  c:spend()
  local yes = work_where(c, value.condition, split, value.yes)
  local no = work_where(c, c.conditions:negation(value.condition), split, value.no)
  return yes and no and values.merge(value.condition, yes, no) or yes or no or work(values.NIL)
end

--- As a literal, if it is the same for all who are on the path. The program then rests on it.
---@param c steer.Compilation
---@param value steer.Value?
---@return steer.Value
function values.pinned(c, value)
  ---@param one steer.Value
  ---@return steer.Value
  local function pin(one) return one.kind == "known" and values.literal(c.recording:pin(one)) or one end
  return values.resolve(c, values.each_known(c, value, pin))
end

--- `each`, or `each_known`, for all of some values at once.
---@param c steer.Compilation
---@param list steer.Value[]
---@param work fun(list: steer.Value[]): steer.Value
---@param each? function
---@return steer.Value
function values.each_of(c, list, work, each)
  local plain = {}
  ---@param i integer
  ---@return steer.Value
  local function from(i)
    if i > #list then return work(plain) end
    return (each or values.each)(c, list[i], function(value)
      plain[i] = value
      return from(i + 1)
    end)
  end
  return from(1)
end

--- The condition that a value is neither nil nor false.
---@param c steer.Compilation
---@param value steer.Value?
---@return steer.Condition
function values.condition(c, value)
  value = values.resolve(c, value)
  if value.kind ~= "choice" then return values.truth(c, value) end
  local condition = c.conditions.never
  for _, option in ipairs(value.options) do
    condition = c.conditions:either(condition, c.conditions:both(option.condition, values.truth(c, option.value)))
  end
  return condition
end

---@param value steer.Value
---@param born steer.Condition
---@param scope steer.Scope?
---@return steer.Cell
function values.cell(value, born, scope) return { kind = "cell", value = value, born = born, scope = scope } end

--- Two branches may each have captured one local.
---@param cell steer.Cell
---@return steer.Cell
function values.current(cell) return cell.moved_to and values.current(cell.moved_to) or cell end

--- For the movers on the path.
---@param c steer.Compilation
---@param cell steer.Cell
---@param value steer.Value
function values.write(c, cell, value)
  cell = values.current(cell)
  if cell.scope ~= c.scope then
    c:fail "the function of a sum cannot change what is outside it; return the amount to add, or use me:nearest"
  end
  cell.value = values.merge(c.conditions:given(c.path, cell.born), value, cell.value)
end

return values
