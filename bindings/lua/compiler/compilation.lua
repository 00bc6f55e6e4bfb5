-- The state of one compilation, and the graph of nodes that becomes the core's program.
local part = ...
local new_conditions, recording, system = part "conditions", part "recording", part "system"
local OPS, MOST_INSTRUCTIONS = system.ops()

--- One instruction of the core's.
---@class steer.Node
---@field [integer] steer.Node? its operands, from 1 to 4
---@field op string
---@field id integer
---@field slot integer? of its constant or its text
---@field input (fun(): steer.Value)? gives the Mix that it takes, once all nodes have their places
---@field forces steer.Node[]? that its input reads
---@field marks boolean? it leaves a mark, and so runs even if its value is not used
---@field place integer? in the program
---@field coarse boolean? it is made of an id, which is rounded
---@field square steer.Node? for a length
---@field file string
---@field line integer

--- While it is in the function of a sum.
---@class steer.Scope
---@field path steer.Condition at which it began
---@field failures { condition: steer.Condition, message: string }[]

---@class steer.Compilation
---@field recording steer.Recording
---@field conditions steer.Conditions
---@field call fun(self, callee: steer.Value, arguments: steer.Value[], finish?: fun(result: steer.Value): steer.Value): steer.Value[]
---@field index fun(self, object: steer.Value, key: steer.Value): steer.Value
---@field path steer.Condition the movers who get to the code at hand
---@field sound steer.Condition those who are not known to have failed
---@field scope steer.Scope?
---@field group steer.Value
---@field me steer.Value
---@field changed table<string, boolean> what it has written: variables by name, "heading" and "tags"
---@field variables table<string, steer.Cell> the mover's own, as far as they are known
---@field movers table<steer.Node, steer.Value> those from outside
---@field epoch integer counts what may have changed the mover
---@field file string
---@field line integer
---@field depth integer of calls
---@field work integer
---@field private nodes steer.Node[]
---@field private shared table<string, steer.Node>
local Compilation = {}
Compilation.__index = Compilation

-- Those for which the last digits of an id make no more than the last digits' difference.
local COARSE_OPS = {}
for op in ("add multiply divide negate vec add_vec scale divide_vec select select_vec set set_vec"):gmatch "%S+" do
  COARSE_OPS[op] = true
end

local MOST_WORK = 100000
local TOO_LONG = "the behavior is too long: a program has at most %d instructions. "
  .. "Shorten its loops, or work out more of it outside and pass that in"

---@param text string
---@return string
function Compilation:at_line(text) return ("%s:%d: %s"):format(self.file, self.line, text) end

--- The error is a table, to tell it from a fault in the compiler or an interruption.
---@param format string
---@param ... any
---@return any
function Compilation:fail(format, ...) error { message = self:at_line(format:format(...)) } end

--- Counts a step of the function's, so that one which never ends is an error.
function Compilation:spend()
  self.work = self.work + 1
  if self.work <= MOST_WORK then return end
  self:fail("the behavior takes over %d steps of Lua; end its loops sooner, or work out more of it outside", MOST_WORK)
end

---@param run function with no effects
---@param ... steer.Value all known
---@return steer.Value
function Compilation:apply(run, ...)
  local result, why = self.recording:apply(run, { ... })
  if result then return result end
  if type(why) ~= "string" or why == "not enough memory" then error(why, 0) end
  return self:fail("%s", (why:gsub("^steer/%S+:%d+: ", ""):gsub(" %(local '%a'%)", "")))
end

---@return boolean
function Compilation:is_in_branch() return self.path ~= self.conditions.always or self.scope ~= nil end

--- As `apply`, but nil for an error in a branch, such as a division by zero: it may be that no mover takes it.
---@param run function
---@param ... steer.Value
---@return steer.Value?
function Compilation:attempt(run, ...)
  if not self:is_in_branch() then return self:apply(run, ...) end
  return (self.recording:apply(run, { ... }))
end

--- Adds a node that is like no other.
---@param node table with its op and operands
---@return steer.Node
function Compilation:emit(node)
  if #self.nodes == 2 * MOST_INSTRUCTIONS then self:fail(TOO_LONG, MOST_INSTRUCTIONS) end
  for i = 1, 4 do
    node.coarse = node.coarse or node[i] and node[i].coarse
  end
  if node.coarse and not COARSE_OPS[node.op] then
    self:fail "an id is too long for a Group's floats to work with; compare it as it is, or take id %% 1000 first"
  end
  self.nodes[#self.nodes + 1] = node
  node.id, node.file, node.line = #self.nodes, self.file, self.line
  return node
end

--- The node that has this op and these operands, made if need be.
---@param node table with an `epoch` if its value can change
---@return steer.Node
function Compilation:share(node)
  local key = node.op .. " " .. (node.slot or "") .. " " .. (node.epoch or "")
  for i = 1, 4 do
    key = key .. " " .. (node[i] and node[i].id or "")
  end
  self.shared[key] = self.shared[key] or self:emit(node)
  return self.shared[key]
end

---@param op string
---@param a? steer.Node
---@param b? steer.Node
---@param c? steer.Node
---@return steer.Node
function Compilation:node(op, a, b, c) return self:share { a, b, c, op = op } end

---@param op "number"|"vector"|"boolean"|"mover"
---@param known steer.Value
---@return steer.Node
function Compilation:constant(op, known) return self:share { op = op, slot = self.recording:slot_of(known) } end

---@param condition steer.Condition
---@return steer.Node
function Compilation:node_of(condition)
  if condition.node then return condition.node end
  local always, never = self.conditions.always, self.conditions.never
  local test, yes, no = condition.test, condition.yes, condition.no
  if condition.level == 0 then
    condition.node = self:constant("boolean", { kind = "known", value = condition == always })
  elseif yes.level == 0 and no.level == 0 then
    condition.node = yes == always and test or self:node("not", test)
  elseif yes == always or no == never then
    condition.node = self:node(no == never and "and" or "or", test, self:node_of(no == never and yes or no))
  elseif yes == never or no == always then
    local rest = self:node_of(yes == never and no or yes)
    condition.node = self:node(yes == never and "and" or "or", self:node("not", test), rest)
  else
    condition.node = self:node("select_boolean", test, self:node_of(yes), self:node_of(no))
  end
  return condition.node
end

--- The first operand of an op that leaves a mark.
---@return steer.Node?
function Compilation:when() return self.path ~= self.conditions.always and self:node_of(self.path) or nil end

--- Adds an op that changes the mover, for those on the path.
---@param what string for an error
---@param node table with its op, and its operands from the second on
---@return steer.Node
function Compilation:effect(what, node)
  if self.scope then self:fail("cannot %s inside a sum; do it before or after", what) end
  node[1], node.marks, self.epoch = self:when(), true, self.epoch + 1
  return self:emit(node)
end

--- Makes the steering fail if any mover takes the path. As nothing is then kept, what follows need not mind them.
---@param message string
function Compilation:fail_if_taken(message)
  local conditions = self.conditions
  if conditions:both(self.path, self.sound) == conditions.never then return end
  self.sound = conditions:unless(self.sound, self.path)
  if self.scope then
    table.insert(self.scope.failures, { condition = conditions:given(self.path, self.scope.path), message = message })
  else
    self:emit {
      self:when(),
      op = "fail",
      marks = true,
      slot = self.recording:slot_of { kind = "known", value = message },
    }
  end
end

---@private
---@param force steer.Node?
---@return steer.Node[] those that the force or a mark needs, each with its place
function Compilation:live_nodes(force)
  local needed, live = { [force or false] = true }, {}
  for id = #self.nodes, 1, -1 do
    local node = self.nodes[id]
    needed[node] = needed[node] or node.marks
    for i = 1, needed[node] and 4 or 0 do
      needed[node[i] or false] = true
    end
    for _, given in ipairs(needed[node] and node.forces or {}) do
      needed[given] = true
    end
  end
  for _, node in ipairs(self.nodes) do
    if needed[node] then
      live[#live + 1] = node
      node.place, self.file, self.line = #live, node.file, node.line
      if #live > MOST_INSTRUCTIONS then self:fail(TOO_LONG, MOST_INSTRUCTIONS) end
    end
  end
  return live
end

--- In the layout of classes/programs.c.
---@param force steer.Node?
---@return userdata template
function Compilation:finish(force)
  local live, words, inputs = self:live_nodes(force), { 0, 0, 0 }, {}
  for _, node in ipairs(live) do
    words[#words + 1] = OPS[node.op]
    for i = 1, 4 do
      words[#words + 1] = node[i] and node[i].place or 0
    end
    words[#words + 1] = node.slot or 0
    self.file, self.line = node.file, node.line
    inputs[#inputs + 1] = node.input and self.recording:slot_of(node.input())
  end
  for _, slot in ipairs(inputs) do
    words[#words + 1] = slot
  end
  words[1], words[2], words[3] = #live, #inputs, force and force.place or 0
  return system.template(words)
end

---@param call function
---@param index function
---@return steer.Compilation
return function(call, index)
  local self =
    setmetatable({ call = call, index = index, recording = recording.new(), nodes = {}, shared = {} }, Compilation)
  self.variables, self.movers, self.epoch, self.depth, self.work, self.file, self.line = {}, {}, 0, 0, 0, "?", 0
  self.changed = {}
  self.conditions = new_conditions(
    function()
      self:fail "the behavior has too many branches that depend on the mover; use arithmetic in the place of some, such as steer.clamp, steer.min and steer.max"
    end
  )
  self.path, self.sound = self.conditions.always, self.conditions.always
  return self
end
