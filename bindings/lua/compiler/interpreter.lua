-- Runs a function's bytecode on values that stand for all members at once. At a branch that depends on the mover it
-- takes both ways, and joins them where they meet, so the work grows with the code and not with its paths.
local part = ...
local code, convert, indexing, library = part "code", part "convert", part "indexing", part "library"
local operators, system, tables, values = part "operators", part "system", part "tables", part "values"
local literal, NIL = values.literal, values.NIL

local DEEPEST, MOST_UNSURE_TURNS = 40, 256
local UNSURE_LOOP = "the count of this loop depends on the mover; loop a fixed number of times, and 'break' when done"

--- Where some of the movers have got to.
---@class steer.State
---@field pc integer
---@field rank number the lowest goes first, so that all who can get to a place are there before any leaves it
---@field path steer.Condition
---@field registers table<integer, steer.Value|steer.Cell>
---@field rest any results whose count is open...
---@field rest_at integer? ...from this register on

---@class steer.Frame
---@field c steer.Compilation
---@field closure steer.Value
---@field varargs steer.Value[]
---@field waiting table<number, steer.State> by rank
---@field turns table<integer, { count: integer, path: steer.Condition }> of each loop, in which some left it
---@field finish (fun(result: steer.Value): steer.Value)?
---@field results steer.Value?
---@field returned steer.Condition
local Frame = {}
Frame.__index = Frame

---@param held steer.Value|steer.Cell?
---@return steer.Value
local function contents(held)
  if held and held.kind == "cell" then
    return values.current(held --[[@as steer.Cell]]).value
  end
  return held --[[@as steer.Value?]] or NIL
end

---@param state steer.State
---@param operand any see steer.Operand
---@return steer.Value
function Frame:get(state, operand)
  if type(operand) == "number" then return contents(state.registers[operand]) end
  if operand.globals then return self.c:apply(system.globals, self.closure.origin) end
  if not operand.upvalue then return operand end
  local cell = self.closure.cells[operand.upvalue]
  return type(cell) == "number" and self.c:apply(system.upvalue, self.closure.origin, literal(cell)) or contents(cell)
end

---@param state steer.State
---@param register integer
---@param value steer.Value
function Frame:put(state, register, value)
  local held = state.registers[register]
  if held and held.kind == "cell" then
    values.write(self.c, held --[[@as steer.Cell]], value)
  else
    state.registers[register] = value
  end
end

---@param state steer.State
---@param instruction steer.Instruction
---@return steer.Value
function Frame:get_list(state, instruction)
  local list = { kind = "list", ragged = not instruction.count and state.rest.ragged }
  for i = 1, instruction.count or state.rest_at - instruction.first do
    list[i] = self:get(state, instruction.first + i - 1)
  end
  for _, value in ipairs(not instruction.count and state.rest or {}) do
    list[#list + 1] = value
  end
  return list
end

---@param state steer.State
---@param instruction steer.Instruction
---@param list steer.Value[]
function Frame:put_list(state, instruction, list)
  state.rest, state.rest_at = list, instruction.to
  for i = 1, instruction.results or 0 do
    self:put(state, instruction.to + i - 1, list[i] or NIL)
  end
end

--- For a local that one of the two has captured, or both have, apart. Other states may hold either cell too.
---@param c steer.Compilation
---@param held (steer.Value|steer.Cell)[] by the two
---@param paths steer.Condition[] likewise
---@return steer.Cell
local function join_cells(c, held, paths)
  local cells = {}
  for i, one in ipairs(held) do
    cells[i] = one.kind == "cell" and values.current(one --[[@as steer.Cell]])
      or values.cell(contents(one), paths[i], c.scope)
  end
  local kept, other = cells[1], cells[2]
  if kept == other then return kept end
  kept.born = c.conditions:either(kept.born, other.born)
  kept.value, other.moved_to = values.merge(c.conditions:given(other.born, kept.born), other.value, kept.value), kept
  return kept
end

---@param a steer.State which becomes both
---@param b steer.State
function Frame:join(a, b)
  local path = self.c.conditions:either(a.path, b.path)
  local is_b = self.c.conditions:given(b.path, path)
  for register, theirs in pairs(b.registers) do
    local ours = a.registers[register] or theirs
    if ours.kind == "cell" or theirs.kind == "cell" then
      a.registers[register] = join_cells(self.c, { ours, theirs }, { a.path, b.path })
    else
      a.registers[register] = values.merge(is_b, theirs --[[@as steer.Value]], ours --[[@as steer.Value]])
    end
  end
  a.path = path
end

---@param state steer.State
---@param pc integer
---@param rank number
function Frame:wait(state, pc, rank)
  state.pc, state.rank = pc, rank
  if self.waiting[rank] then self:join(self.waiting[rank], state) end
  self.waiting[rank] = self.waiting[rank] or state
end

--- One that goes round a loop waits at its end for the rest of that turn.
---@param state steer.State
---@param instruction steer.Instruction
function Frame:jump(state, instruction)
  local target, prototype = instruction.target, assert(self.closure.prototype)
  if target > state.pc then
    self:wait(state, target, target)
    return
  end
  local turns = self.turns[target] or { count = 0 }
  if turns.path ~= state.path and not instruction.counted then turns.count = turns.count + 1 end
  self.turns[target], turns.path = turns, state.path
  if turns.count > MOST_UNSURE_TURNS then
    self.c.line = prototype.code[target].line
    self.c:fail(UNSURE_LOOP)
  end
  self:wait(state, target, prototype.latches[target] + 0.5)
end

---@param state steer.State
---@param instruction steer.Instruction
---@param loop steer.Value its value, limit and step
---@return boolean goes_on
function Frame:turn(state, instruction, loop)
  local c = self.c
  local rises = operators.apply(c, "lt", literal(0), loop[3]).value
  state.registers[instruction.first] = loop
  self:put(state, instruction.to, loop[1])
  return operators.apply(c, "le", loop[rises and 1 or 2], loop[rises and 2 or 1]).value
end

--- Each returns true if the state has gone elsewhere.
---@type table<string, fun(self: steer.Frame, state: steer.State, it: steer.Instruction): any>
local RUN = {
  move = function(self, state, it) self:put(state, it.to, self:get(state, it.from)) end,
  index = function(self, state, it)
    self:put(state, it.to, indexing.get(self.c, self:get(state, it.object), self:get(state, it.key)))
  end,
  set_index = function(self, state, it)
    indexing.set(self.c, self:get(state, it.object), self:get(state, it.key), self:get(state, it.from))
  end,
  set_upvalue = function(self, state, it)
    local cell = self.closure.cells[it.upvalue]
    if type(cell) ~= "number" then return values.write(self.c, cell, self:get(state, it.from)) end
    local _, name = system.upvalue(self.closure.origin.value, cell)
    self.c:fail("a Group cannot write to '%s' outside the behavior; use a local, or a variable of the mover", name)
  end,
  operate = function(self, state, it)
    self:put(state, it.to, operators.apply(self.c, it.operator, self:get(state, it.left), self:get(state, it.right)))
  end,
  new_table = function(self, state, it)
    local made, template = tables.new(self.c), it.template or {}
    for i = 1, #template, 2 do
      if template[i + 1].value ~= nil then tables.raw_set(self.c, made, template[i], template[i + 1]) end
    end
    self:put(state, it.to, made)
  end,
  set_list = function(self, state, it)
    for i, value in ipairs(self:get_list(state, it)) do
      tables.raw_set(self.c, self:get(state, it.first - 1), literal(it.start + i - 1), value)
    end
  end,
  closure = function(self, state, it)
    local c, cells = self.c, {}
    for i, capture in ipairs(it.prototype.captures) do
      local held = capture.register and (state.registers[capture.register] or NIL)
      if held and held.kind ~= "cell" then
        state.registers[capture.register] = values.cell(contents(held), c.path, c.scope)
      end
      cells[i] = held and state.registers[capture.register] or self.closure.cells[capture.upvalue]
    end
    local made = { kind = "closure", prototype = it.prototype, cells = cells }
    made.file, made.origin = self.closure.file, self.closure.origin
    self:put(state, it.to, made)
  end,
  close = function(_, state, it)
    for register, held in pairs(state.registers) do
      if register >= it.first then state.registers[register] = contents(held) end
    end
  end,
  call = function(self, state, it)
    self:put_list(state, it, self.c:call(self:get(state, it.from), self:get_list(state, it)))
  end,
  vararg = function(self, state, it) self:put_list(state, it, self.varargs) end,
  ["return"] = function(self, state, it)
    local conditions, list = self.c.conditions, self:get_list(state, it)
    if self.finish then list = { kind = "list", self.finish(list[1] or NIL) } end
    self.returned = conditions:either(self.returned, state.path)
    self.results = self.results and values.merge(conditions:given(state.path, self.returned), list, self.results)
      or list
    return true
  end,
  jump = function(self, state, it)
    self:jump(state, it)
    return true
  end,
  branch = function(self, state, it)
    local c, conditions = self.c, self.c.conditions
    local holds =
      values.condition(c, operators.apply(c, it.operator, self:get(state, it.left), self:get(state, it.right)))
    local jumps = conditions:both(state.path, it.sense and holds or conditions:negation(holds))
    if jumps == conditions.never then return false end
    if jumps ~= state.path then
      local rest = { path = conditions:unless(state.path, jumps), registers = {} }
      for register, held in pairs(state.registers) do
        rest.registers[register] = held
      end
      self:wait(rest, state.pc + 1, state.pc + 1)
    end
    state.path = jumps
    self:jump(state, it)
    return true
  end,
  for_begin = function(self, state, it)
    local loop = { kind = "loop" }
    for i, name in ipairs { "start", "limit", "step" } do
      local given = self:get(state, it.first + i - 1)
      loop[i] = values.resolve(self.c, given)
      if loop[i].kind ~= "known" then loop[i] = values.pinned(self.c, given) end
      convert.number(self.c, loop[i], name)
      if loop[i].kind ~= "known" then self.c:fail(UNSURE_LOOP) end
    end
    loop[1] = operators.apply(self.c, "add", loop[1], operators.apply(self.c, "mul", loop[3], literal(0))) -- a float if the step is
    if self:turn(state, it, loop) then return false end
    self:jump(state, it)
    return true
  end,
  for_next = function(self, state, it)
    local loop = values.resolve(self.c, self:get(state, it.first))
    if loop.kind ~= "loop" then self.c:fail(UNSURE_LOOP) end
    if
      not self:turn(state, it, { kind = "loop", operators.apply(self.c, "add", loop[1], loop[3]), loop[2], loop[3] })
    then
      return false
    end
    self:jump(state, it)
    return true
  end,
  refuse = function(self, _, it) self.c:fail("a behavior for a Group cannot have %s", it.what) end,
}

---@return steer.State?
function Frame:take_first()
  local first
  for rank, state in pairs(self.waiting) do
    if not first or rank < first.rank then first = state end
  end
  if first then self.waiting[first.rank] = nil end
  return first
end

---@param c steer.Compilation
---@param closure steer.Value
---@param arguments steer.Value|steer.Value[] a list
---@param finish? fun(result: steer.Value): steer.Value
---@return steer.Value results
local function run(c, closure, arguments, finish)
  local path, file, line, prototype = c.path, c.file, c.line, assert(closure.prototype)
  if c.depth >= DEEPEST then
    c:fail("calls go over %d deep; if a function calls itself, use a loop of a fixed count instead", DEEPEST)
  end
  local frame = setmetatable(
    { c = c, closure = closure, finish = finish, varargs = { ragged = arguments.ragged }, waiting = {}, turns = {} },
    Frame
  )
  local registers = {}
  for i = 1, math.max(#arguments, prototype.parameters) do
    if i <= prototype.parameters then registers[i - 1] = arguments[i] or NIL end
    frame.varargs[i - prototype.parameters] = arguments[i]
  end
  frame.returned, c.depth, c.file = c.conditions.never, c.depth + 1, closure.file
  frame:wait({ path = path, registers = registers, pc = 1, rank = 1 }, 1, 1)
  for state in frame.take_first, frame do
    c.path = state.path
    repeat
      local instruction = prototype.code[state.pc]
      c.line = instruction.line
      c:spend()
      local has_left = RUN[instruction.op](frame, state, instruction)
      if not has_left then state.pc = state.pc + 1 end
      local meets_others = not has_left and frame.waiting[state.pc]
      if meets_others then frame:wait(state, state.pc, state.pc) end
    until has_left or meets_others
  end
  c.path, c.file, c.line, c.depth = path, file, line, c.depth - 1
  return frame.results
end

--- A function from outside. In the place of a cell, each upvalue has its number.
---@param c steer.Compilation
---@param callee steer.Value
---@return steer.Value? closure nil for a C function
local function closure_of(c, callee)
  local own, cells = code.of(callee.value), {}
  if not own then return nil end
  local prototype = code.prototype(own)
    or c:fail "a Group cannot run this Lua's functions; call the behavior for each Mover"
  for i = 1, #prototype.captures do
    cells[i] = i
  end
  return { kind = "closure", prototype = prototype, cells = cells, file = own.file, origin = callee }
end

---@param c steer.Compilation
---@param callee steer.Value
---@param arguments steer.Value[]
---@param finish? fun(result: steer.Value): steer.Value is given the result where it is returned, so errors name that line
---@return steer.Value[]
local function call(c, callee, arguments, finish)
  return values.each(c, callee, function(one)
    local is_function = values.type(one) == "function"
    local closure = one.kind == "closure" and one or is_function and not library.has(one.value) and closure_of(c, one)
    if closure then return run(c, closure, arguments, finish) end
    local handler = tables.metamethod(c, one, "__call")
    if handler then return call(c, handler, { one, (table.unpack or unpack)(arguments) }, finish) end
    if not is_function then c:fail("attempt to call %s", values.describe(one)) end
    local results = library.call(c, one, arguments)
    return finish and { kind = "list", finish(results[1] or NIL) } or results
  end)
end

return call
