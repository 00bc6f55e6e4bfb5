-- What the decoders of each Lua's bytecode share: a reader of dumps, and the one instruction set that they give.
local floor = math.floor

--- A register, a constant, one of the function's upvalues, or its globals.
---@alias steer.Operand integer|steer.Value|{ upvalue: integer }|{ globals: true }

--- `op` says which fields it has: see `interpreter`. A `count` or `results` of nil is as many as there are.
---@class steer.Instruction
---@field op string
---@field line integer
---@field to integer
---@field from steer.Operand
---@field object steer.Operand
---@field key steer.Operand
---@field left steer.Operand
---@field right steer.Operand
---@field operator string
---@field sense boolean a branch is taken if its test gives this
---@field target integer
---@field counted boolean? it goes round a `for`
---@field first integer
---@field count integer?
---@field results integer?
---@field start integer
---@field upvalue integer
---@field template steer.Value[]? keys and values in turn
---@field prototype steer.Prototype
---@field what string

---@class steer.Prototype
---@field parameters integer
---@field captures { register: integer?, upvalue: integer? }[] where its upvalues are in the function round it
---@field code steer.Instruction[]
---@field latches table<integer, integer> for the head of each loop, the last instruction that goes back to it

local bytecode = {}

---@param word integer
---@param first integer
---@param count integer
---@return integer
function bytecode.bits(word, first, count) return floor(word / 2 ^ first % 2 ^ count) end

---@param text string
---@return table<integer, string> words from 0
function bytecode.numbered(text)
  local words, count = {}, 0
  for word in text:gmatch "%S+" do
    words[count], count = word, count + 1
  end
  return words
end

---@param value any
---@return steer.Value
function bytecode.constant(value) return { kind = "known", value = value } end

--- From the two words of an IEEE 754 double.
---@param high integer
---@param low integer
---@return number
function bytecode.double(high, low)
  local sign, exponent, fraction = high < 2 ^ 31 and 1 or -1, bytecode.bits(high, 20, 11), high % 2 ^ 20 * 2 ^ 32 + low
  if exponent == 2047 then return sign * math.huge end
  return sign * (exponent > 0 and (1 + fraction / 2 ^ 52) * 2 ^ (exponent - 1023) or fraction / 2 ^ 52 * 2 ^ -1022)
end

---@class steer.Reader
---@field bytes string
---@field at integer
---@field big_endian boolean?
local Reader = {}
Reader.__index = Reader

---@param bytes string
---@param at integer
---@return steer.Reader
function bytecode.reader(bytes, at) return setmetatable({ bytes = bytes, at = at }, Reader) end

---@param size integer
---@return string
function Reader:take(size)
  self.at = self.at + size
  return self.bytes:sub(self.at - size, self.at - 1)
end

---@param size integer
---@return integer
function Reader:unsigned(size)
  local bytes, value = self:take(size), 0
  for i = 1, size do
    value = value * 256 + bytes:byte(self.big_endian and i or size + 1 - i)
  end
  return value
end

---@return integer
function Reader:byte() return self:unsigned(1) end

--- For Lua 5.3 and later.
---@param format string
---@return any
function Reader:unpack(format)
  local value
  value, self.at = string.unpack(format, self.bytes, self.at)
  return value
end

---@generic T
---@param count integer
---@param read fun(): T
---@return table<integer, T> items from 0
function bytecode.list(count, read)
  local items = {}
  for i = 0, count - 1 do
    items[i] = read()
  end
  return items
end

--- Gathers what a function's own instructions come to. Each `target` is given as one of those, counted from 0.
---@class steer.Assembler
---@field pc integer
---@field package line integer
---@field package code steer.Instruction[]
local Assembler = {}
Assembler.__index = Assembler

---@param op string
---@param fields table
function Assembler:add(op, fields)
  fields.op, fields.line = op, self.line
  self.code[#self.code + 1] = fields
end

---@param to integer
---@param from steer.Operand
function Assembler:move(to, from) self:add("move", { to = to, from = from }) end

---@param first integer
---@param last integer
function Assembler:clear(first, last)
  for register = first, last do
    self:move(register, bytecode.constant(nil))
  end
end

---@param to integer
---@param object steer.Operand
---@param key steer.Operand
function Assembler:index(to, object, key) self:add("index", { to = to, object = object, key = key }) end

---@param object steer.Operand
---@param key steer.Operand
---@param from steer.Operand
function Assembler:set_index(object, key, from) self:add("set_index", { object = object, key = key, from = from }) end

---@param to integer
---@param object integer
---@param key steer.Operand
function Assembler:method(to, object, key)
  self:add("index", { to = -1, object = object, key = key })
  self:move(to + 1, object)
  self:move(to, -1)
end

---@param operator string
---@param to integer
---@param left steer.Operand
---@param right? steer.Operand
function Assembler:operate(operator, to, left, right)
  self:add("operate", { operator = operator, to = to, left = left, right = right or left })
end

---@param to integer
---@param first integer
---@param last integer
function Assembler:concat(to, first, last)
  for register = last - 1, first, -1 do
    self:operate("concat", register == first and to or register, register, register + 1)
  end
end

--- Skips the next instruction unless the test gives `wanted`.
---@param operator "eq"|"lt"|"le"|"not"
---@param left steer.Operand
---@param right steer.Operand
---@param wanted boolean
function Assembler:test(operator, left, right, wanted)
  self:add("branch", { operator = operator, left = left, right = right, sense = not wanted, target = self.pc + 2 })
end

--- The end of a generic `for`: it goes round again unless the first result is nil.
---@param result integer
---@param control integer
---@param target integer
function Assembler:iterate(result, control, target)
  self:move(control, result)
  local fields = { operator = "eq", left = result, right = bytecode.constant(nil), sense = false, target = target }
  fields.counted = true
  self:add("branch", fields)
end

--- Most instructions give a count as one more than it is, and 0 for as many as there are.
---@param field integer
---@return integer?
function bytecode.count(field) return field > 0 and field - 1 or nil end

---@param callee integer
---@param first integer
---@param count integer?
---@param to integer
---@param results integer?
function Assembler:call(callee, first, count, to, results)
  self:add("call", { from = callee, first = first, count = count, to = to, results = results })
end

---@param callee integer
---@param first integer
---@param count integer?
function Assembler:tail_call(callee, first, count)
  self:call(callee, first, count, callee, nil)
  self:add("return", { first = callee })
end

---@param prototype steer.Prototype which gets its code
---@param lines table<integer, integer> from 0; it may be empty
---@param size integer
---@param translate fun(out: steer.Assembler): integer? which returns how many more words it took
---@return steer.Prototype
function bytecode.assemble(prototype, lines, size, translate)
  local out, starts = setmetatable({ code = {}, pc = 0 }, Assembler), {}
  while out.pc < size do
    starts[out.pc], out.line = #out.code + 1, lines[out.pc] or 0
    out.pc = out.pc + 1 + (translate(out) or 0)
  end
  prototype.code, prototype.latches = out.code, {}
  for place, instruction in ipairs(out.code) do
    instruction.target = starts[instruction.target]
    if instruction.target and instruction.target <= place then prototype.latches[instruction.target] = place end
  end
  return prototype
end

return bytecode
