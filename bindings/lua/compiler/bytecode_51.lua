-- Decodes the dumps of Lua 5.1 and 5.3, whose instructions have one layout.
local part = ...
local bytecode = part "bytecode"
local bits, constant, count, list = bytecode.bits, bytecode.constant, bytecode.count, bytecode.list

local IS_53 = _VERSION == "Lua 5.3"
local OPS = bytecode.numbered(IS_53 and [[
  move loadk loadkx loadbool loadnil getupval gettabup gettable settabup setupval settable newtable self add sub mul
  mod pow div idiv band bor bxor shl shr unm bnot not len concat jmp eq lt le test testset call tailcall return
  forloop forprep tforcall tforloop setlist closure vararg extraarg]] or [[
  move loadk loadbool loadnil getupval getglobal gettable setglobal setupval settable newtable self add sub mul div
  mod pow unm not len concat jmp eq lt le test testset call tailcall return forloop forprep tforloop51 setlist close
  closure vararg]])
local UNARY, GLOBALS, BATCH = { unm = true, bnot = true, ["not"] = true, len = true }, { globals = true }, 50

---@param out steer.Assembler
---@param words table<integer, integer>
---@param constants table<integer, steer.Value>
---@param children table<integer, steer.Prototype>
---@return integer? more
local function translate(out, words, constants, children)
  local word = words[out.pc]
  local op, a, b, c, bx = OPS[word % 64], bits(word, 6, 8), bits(word, 23, 9), bits(word, 14, 9), bits(word, 14, 18)
  local target, rb, rc = out.pc + 1 + bx - 131071, constants[b - 256] or b, constants[c - 256] or c
  if op == "move" then
    out:move(a, b)
  elseif op == "loadk" then
    out:move(a, constants[bx])
  elseif op == "loadbool" then
    out:move(a, constant(b ~= 0))
    if c ~= 0 then out:add("jump", { target = out.pc + 2 }) end
  elseif op == "loadnil" then
    out:clear(a, IS_53 and a + b or b)
  elseif op == "getupval" then
    out:move(a, { upvalue = b + 1 })
  elseif op == "setupval" then
    out:add("set_upvalue", { upvalue = b + 1, from = a })
  elseif op == "getglobal" then
    out:index(a, GLOBALS, constants[bx])
  elseif op == "setglobal" then
    out:set_index(GLOBALS, constants[bx], a)
  elseif op == "gettabup" or op == "gettable" then
    out:index(a, op == "gettable" and b or { upvalue = b + 1 }, rc)
  elseif op == "settabup" or op == "settable" then
    out:set_index(op == "settable" and a or { upvalue = a + 1 }, rb, rc)
  elseif op == "newtable" then
    out:add("new_table", { to = a })
  elseif op == "setlist" and c > 0 then
    out:add("set_list", { first = a + 1, count = b > 0 and b or nil, start = (c - 1) * BATCH + 1 })
  elseif op == "self" then
    out:method(a, b, rc)
  elseif op == "concat" then
    out:concat(a, b, c)
  elseif op == "jmp" then
    if IS_53 and a > 0 then out:add("close", { first = a - 1 }) end
    out:add("jump", { target = target })
  elseif op == "close" then
    out:add("close", { first = a })
  elseif op == "eq" or op == "lt" or op == "le" then
    out:test(op, rb, rc, a ~= 0)
  elseif op == "test" then
    out:test("not", a, a, c == 0)
  elseif op == "testset" then
    out:test("not", b, b, c == 0)
    out:move(a, b)
  elseif op == "call" then
    out:call(a, a + 1, count(b), a, count(c))
  elseif op == "tailcall" then
    out:tail_call(a, a + 1, count(b))
  elseif op == "return" then
    out:add("return", { first = a, count = count(b) })
  elseif op == "forprep" then
    out:add("for_begin", { first = a, to = a + 3, target = target + 1 })
  elseif op == "forloop" then
    out:add("for_next", { first = a, to = a + 3, target = target, counted = true })
  elseif op == "tforcall" then
    out:call(a, a + 1, 2, a + 3, c)
  elseif op == "tforloop" then
    out:iterate(a + 1, a, target)
  elseif op == "tforloop51" then
    out:call(a, a + 1, 2, a + 3, c)
    out:iterate(a + 3, a + 2, out.pc + 2 + bits(words[out.pc + 1], 14, 18) - 131071)
    return 1
  elseif op == "closure" then
    out:add("closure", { to = a, prototype = children[bx] })
    if IS_53 then return nil end
    for i, capture in ipairs(children[bx].captures) do
      local where = bits(words[out.pc + i], 23, 9)
      capture.register = OPS[words[out.pc + i] % 64] == "move" and where or nil
      capture.upvalue = where + 1
    end
    return #children[bx].captures
  elseif op == "vararg" then
    out:add("vararg", { to = a, results = count(b) })
  elseif op == "loadkx" or op == "extraarg" or op == "setlist" then
    out:add("refuse", { what = "so many constants" })
  else
    out:operate(op, a, rb, not UNARY[op] and rc or nil)
  end
  return nil
end

---@param bytes string
---@return steer.Prototype
return function(bytes)
  local reader = bytecode.reader(bytes, IS_53 and 13 or 8)
  local int_size, size_size = reader:byte(), reader:byte()
  reader:take(3)
  if IS_53 then reader:take(string.packsize "j" + string.packsize "n" + 1) end
  reader.big_endian = IS_53 and string.pack("i2", 1):byte() == 0 or not IS_53 and bytes:byte(7) == 0

  local function int() return reader:unsigned(int_size) end
  local function text()
    local size = reader:unsigned(IS_53 and 1 or size_size)
    if IS_53 and size == 255 then size = reader:unsigned(size_size) end
    return size > 0 and reader:take(IS_53 and size - 1 or size):sub(1, size - 1) or nil
  end
  local function read_constant()
    local kind = reader:byte()
    if kind <= 1 then return kind == 1 and constant(reader:byte() ~= 0) or constant(nil) end
    if kind % 16 == 4 then return constant(text()) end
    if IS_53 then return constant(reader:unpack(kind == 3 and "n" or "j")) end
    local first, second = reader:unsigned(4), reader:unsigned(4)
    return constant(reader.big_endian and bytecode.double(first, second) or bytecode.double(second, first))
  end

  local function read_function()
    text()
    reader:take(2 * int_size)
    local captures = {}
    for i = 1, IS_53 and 0 or reader:byte() do
      captures[i] = {}
    end
    local parameters = reader:take(3):byte()
    local size = int()
    local words, constants = list(size, function() return reader:unsigned(4) end), list(int(), read_constant)
    for i = 1, IS_53 and int() or 0 do
      local in_stack, where = reader:take(2):byte(1, 2)
      captures[i] = { register = in_stack ~= 0 and where or nil, upvalue = where + 1 }
    end
    local children, lines = list(int(), read_function), list(int(), int)
    list(int(), function() return text(), int(), int() end)
    list(int(), text)
    local prototype = { parameters = parameters, captures = captures }
    return bytecode.assemble(
      prototype,
      lines,
      size,
      function(out) return translate(out, words, constants, children) end
    )
  end
  return read_function()
end
