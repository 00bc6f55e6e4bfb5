-- Decodes the dumps of Lua 5.4 and 5.5, whose instructions have one layout.
local part = ...
local bytecode, system = part "bytecode", part "system"
local bits, constant, count, list = bytecode.bits, bytecode.constant, bytecode.count, bytecode.list

local IS_55 = _VERSION == "Lua 5.5"
-- Each of the 25 kinds of arithmetic is followed by an instruction for its metamethod, which says all of it.
local OPS = bytecode.numbered(
  [[
  move loadi loadf loadk loadkx loadfalse lfalseskip loadtrue loadnil getupval setupval gettabup gettable geti getfield
  settabup settable seti setfield newtable self ]]
    .. ("skip "):rep(25)
    .. [[mmbin mmbini mmbink unm bnot not len
  concat close tbc jmp eq lt le eqk eqi lti lei gti gei test testset call tailcall return return0 return1 forloop
  forprep tforprep tforcall tforloop setlist closure vararg ]]
    .. (IS_55 and "getvarg errnnil " or "")
    .. "varargprep skip"
)
local EVENTS = bytecode.numbered "- - - - - - add sub mul mod pow div idiv band bor bxor shl shr"
local REFUSED = {
  loadkx = "so many constants",
  tbc = "a <close> variable",
  getvarg = "a named vararg",
  errnnil = "a declaration of a global",
}
local FOR_STATE = IS_55 and 2 or 3 -- registers before a loop's first variable
local VARARG_TABLE, ABSOLUTE_LINE = 1, 128

---@param out steer.Assembler
---@param op string
---@param word integer
---@param constants table<integer, steer.Value>
---@return boolean is_test
local function translate_test(out, op, word, constants)
  local a, k, b, c = bits(word, 7, 8), bits(word, 15, 1) == 1, bits(word, 16, 8), bits(word, 24, 8)
  local immediate = constant(c ~= 0 and b - 127.0 or b - 127)
  if op == "eq" or op == "lt" or op == "le" then
    out:test(op, a, b, k)
  elseif op == "eqk" or op == "eqi" then
    out:test("eq", a, op == "eqk" and constants[b] or immediate, k)
  elseif op == "lti" or op == "lei" then
    out:test(op == "lti" and "lt" or "le", a, immediate, k)
  elseif op == "gti" or op == "gei" then
    out:test(op == "gti" and "lt" or "le", immediate, a, k)
  elseif op == "test" then
    out:test("not", a, a, not k)
  elseif op == "testset" then
    out:test("not", b, b, not k)
    out:move(a, b)
  else
    return false
  end
  return true
end

---@param out steer.Assembler
---@param words table<integer, integer>
---@param constants table<integer, steer.Value>
---@param children table<integer, steer.Prototype>
local function translate(out, words, constants, children)
  local word, after = words[out.pc], out.pc + 1
  local op, a, k, b, c = OPS[word % 128], bits(word, 7, 8), bits(word, 15, 1) == 1, bits(word, 16, 8), bits(word, 24, 8)
  local bx, rc = bits(word, 15, 17), k and constants[c] or c
  if op == "skip" or op == "varargprep" or translate_test(out, op, word, constants) then return end
  if op == "move" then
    out:move(a, b)
  elseif op == "loadi" or op == "loadf" then
    out:move(a, constant(bx - (op == "loadi" and 65535 or 65535.0)))
  elseif op == "loadk" then
    out:move(a, constants[bx])
  elseif op == "loadfalse" or op == "lfalseskip" or op == "loadtrue" then
    out:move(a, constant(op == "loadtrue"))
    if op == "lfalseskip" then out:add("jump", { target = after + 1 }) end
  elseif op == "loadnil" then
    out:clear(a, a + b)
  elseif op == "getupval" then
    out:move(a, { upvalue = b + 1 })
  elseif op == "setupval" then
    out:add("set_upvalue", { upvalue = b + 1, from = a })
  elseif op == "gettabup" then
    out:index(a, { upvalue = b + 1 }, constants[c])
  elseif op == "gettable" or op == "geti" or op == "getfield" then
    out:index(a, b, op == "geti" and constant(c) or op == "getfield" and constants[c] or c)
  elseif op == "settabup" then
    out:set_index({ upvalue = a + 1 }, constants[b], rc)
  elseif op == "settable" or op == "seti" or op == "setfield" then
    out:set_index(a, op == "seti" and constant(b) or op == "setfield" and constants[b] or b, rc)
  elseif op == "newtable" then
    out:add("new_table", { to = a })
  elseif op == "setlist" then
    local width = IS_55 and 10 or 8
    local size, before = bits(word, 16, 16 - width), bits(word, 32 - width, width)
    if k then before = before + math.floor(bits(words[after], 7, 25) * 2 ^ width) end
    out:add("set_list", { first = a + 1, count = size > 0 and size or nil, start = before + 1 })
  elseif op == "self" then
    out:method(a, b, IS_55 and constants[c] or rc)
  elseif op == "mmbin" or op == "mmbini" or op == "mmbink" then
    local other = op == "mmbini" and constant(b - 127) or op == "mmbink" and constants[b] or b
    out:operate(EVENTS[c], bits(words[out.pc - 1], 7, 8), k and other or a, k and a or other)
  elseif op == "concat" then
    out:concat(a, a, a + b - 1)
  elseif op == "close" then
    out:add("close", { first = a })
  elseif op == "jmp" then
    out:add("jump", { target = after + bits(word, 7, 25) - 16777215 })
  elseif op == "call" then
    out:call(a, a + 1, count(b), a, count(c))
  elseif op == "tailcall" then
    out:tail_call(a, a + 1, count(b))
  elseif op == "return" or op == "return0" or op == "return1" then
    out:add("return", { first = a, count = op == "return0" and 0 or op == "return1" and 1 or count(b) })
  elseif op == "forprep" then
    out:add("for_begin", { first = a, to = a + FOR_STATE, target = after + bx + 1 })
  elseif op == "forloop" then
    out:add("for_next", { first = a, to = a + FOR_STATE, target = after - bx, counted = true })
  elseif op == "tforprep" then
    out:add("jump", { target = after + bx })
  elseif op == "tforcall" then
    out:call(a, a + 1, 2, a + FOR_STATE + 1, c)
  elseif op == "tforloop" then
    out:iterate(a + FOR_STATE + 1, a + 2, after - bx)
  elseif op == "closure" then
    out:add("closure", { to = a, prototype = children[bx] })
  elseif op == "vararg" then
    out:add("vararg", { to = a, results = count(c) })
  elseif REFUSED[op] then
    out:add("refuse", { what = REFUSED[op] })
  else
    out:operate(op, a, b)
  end
end

---@param bytes string
---@return steer.Prototype
return function(bytes)
  local header = 12 + (IS_55 and 4 + string.packsize "iI4jn" or 3 + string.packsize "jn")
  local reader, strings = bytecode.reader(bytes, header + 2), {}

  -- Seven bits to a byte, the highest first. The top bit marks the last in 5.4, and all but the last in 5.5.
  local function int()
    local value = 0
    repeat
      local byte = reader:byte()
      value = value * 128 + byte % 128
    until (byte >= 128) ~= IS_55
    return value
  end
  local function align()
    if IS_55 then reader:take((1 - reader.at) % 4) end
  end
  local function text()
    local size = int()
    if size == 0 then return IS_55 and strings[int()] or nil end
    strings[#strings + 1] = reader:take(IS_55 and size or size - 1):sub(1, size - 1)
    return strings[#strings]
  end
  local function integer()
    if not IS_55 then return reader:unpack "j" end
    local zigzag = int()
    local half = system.arithmetic("shr", zigzag, 1)
    return zigzag % 2 == 0 and half or -half - 1
  end
  local function read_constant()
    local kind = reader:byte()
    if kind % 16 <= 1 then return kind == 0 and constant(nil) or constant(kind == 17) end
    return constant(kind == 3 and integer() or kind == 19 and reader:unpack "n" or text())
  end
  ---@param line integer at which the function begins
  ---@return table<integer, integer>
  local function read_lines(line)
    local changes, absolute, lines = reader:take(int()), {}, {}
    for i = 1, int() do
      if i == 1 then align() end
      local pc = IS_55 and reader:unpack "i" or int()
      absolute[pc] = IS_55 and reader:unpack "i" or int()
    end
    for pc = 0, #changes - 1 do
      local change = changes:byte(pc + 1)
      line = change == ABSOLUTE_LINE and absolute[pc] or line + change - (change > 127 and 256 or 0)
      lines[pc] = line
    end
    return lines
  end

  local function read_function()
    if not IS_55 then text() end
    local first_line, _ = int(), int()
    local parameters, flags = reader:take(3):byte(1, 2)
    local size, captures = int(), {}
    align()
    local words, constants = list(size, function() return reader:unpack "I4" end), list(int(), read_constant)
    for i = 1, int() do
      local in_stack, where = reader:take(3):byte(1, 2)
      captures[i] = { register = in_stack ~= 0 and where or nil, upvalue = where + 1 }
    end
    local children = list(int(), read_function)
    if IS_55 then text() end
    local lines = read_lines(first_line)
    list(int(), function() return text(), int(), int() end)
    list(int(), text)
    return bytecode.assemble({ parameters = parameters, captures = captures }, lines, size, function(out)
      if out.pc == 0 and IS_55 and bits(flags, VARARG_TABLE, 1) == 1 then
        out:add("refuse", { what = REFUSED.getvarg })
      end
      translate(out, words, constants, children)
    end)
  end
  return read_function()
end
