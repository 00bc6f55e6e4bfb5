-- Decodes the dumps of LuaJIT 2.0 and 2.1.
local part = ...
local bytecode = part "bytecode"
local bits, constant, count, list = bytecode.bits, bytecode.constant, bytecode.count, bytecode.list

-- Those with a star came with 2.1. A dump has none of the variants that the compiler patches in.
local NAMES = [[
  ISLT ISGE ISLE ISGT ISEQV ISNEV ISEQS ISNES ISEQN ISNEN ISEQP ISNEP ISTC ISFC IST ISF *ISTYPE *ISNUM MOV NOT UNM LEN
  ADDVN SUBVN MULVN DIVVN MODVN ADDNV SUBNV MULNV DIVNV MODNV ADDVV SUBVV MULVV DIVVV MODVV POW CAT KSTR KCDATA KSHORT
  KNUM KPRI KNIL UGET USETV USETS USETN USETP UCLO FNEW TNEW TDUP GGET GSET TGETV TGETS TGETB *TGETR TSETV TSETS TSETB
  TSETM *TSETR CALLM CALL CALLMT CALLT ITERC ITERN VARG ISNEXT RETM RET RET0 RET1 FORI JFORI FORL IFORL JFORL ITERL
  IITERL JITERL LOOP ILOOP JLOOP JMP]]
local OPS = { bytecode.numbered((NAMES:gsub("%*%S+", ""))), (bytecode.numbered((NAMES:gsub("%*", "")))) }
local ORDERS = { ISLT = "lt", ISGE = "lt", ISLE = "le", ISGT = "le" }
local ARITHMETIC = { ADD = "add", SUB = "sub", MUL = "mul", DIV = "div", MOD = "mod", POW = "pow" }
local UNARY = { NOT = "not", UNM = "unm", LEN = "len" }
local PRIMITIVES, GLOBALS = { [0] = constant(nil), constant(false), constant(true) }, { globals = true }
local BIG_ENDIAN, STRIPPED, TWO_SLOT_FRAMES, IS_LOCAL = 0, 1, 3, 15

---@class steer.LuaJitFunction
---@field ops table<integer, string>
---@field frame integer registers from a function to its first argument
---@field words table<integer, integer>
---@field objects table<integer, any> strings as constants, templates of tables, and prototypes
---@field numbers table<integer, steer.Value>

--- By the last letter of an instruction's name.
---@param own steer.LuaJitFunction
---@param letter string
---@param field integer
---@return steer.Operand
local function operand(own, letter, field)
  if letter == "S" then return own.objects[field] end
  if letter == "N" then return own.numbers[field] end
  return letter == "P" and PRIMITIVES[field] or letter == "B" and constant(field) or field
end

---@param out steer.Assembler
---@param own steer.LuaJitFunction
local function translate(out, own)
  local word = own.words[out.pc]
  local op, a, b, c, d =
    own.ops[word % 256] or "?", bits(word, 8, 8), bits(word, 24, 8), bits(word, 16, 8), bits(word, 16, 16)
  local stem, letter, target = op:sub(1, -2), op:sub(-1), out.pc + 1 + d - 32768
  if ORDERS[op] then
    out:test(ORDERS[op], a, d, op:sub(3, 3) == "L")
  elseif stem == "ISEQ" or stem == "ISNE" then
    out:test("eq", a, operand(own, letter, d), stem == "ISEQ")
  elseif op == "IST" or op == "ISF" or stem == "IST" or stem == "ISF" then
    out:test("not", d, d, op:sub(3, 3) == "F")
    if letter == "C" then out:move(a, d) end
  elseif op == "MOV" then
    out:move(a, d)
  elseif UNARY[op] then
    out:operate(UNARY[op], a, d)
  elseif ARITHMETIC[op:sub(1, 3)] then
    local other, flipped = op:find("N", 4) and own.numbers[c] or c, op:sub(4) == "NV"
    out:operate(ARITHMETIC[op:sub(1, 3)], a, flipped and other or b, flipped and b or other)
  elseif op == "CAT" then
    out:concat(a, b, c)
  elseif op == "KSTR" or op == "KNUM" or op == "KPRI" then
    out:move(a, operand(own, op:sub(2, 2), d))
  elseif op == "KSHORT" then
    out:move(a, constant(d < 32768 and d or d - 65536))
  elseif op == "KNIL" then
    out:clear(a, d)
  elseif op == "UGET" then
    out:move(a, { upvalue = d + 1 })
  elseif stem == "USET" then
    out:add("set_upvalue", { upvalue = a + 1, from = operand(own, letter, d) })
  elseif op == "UCLO" or op == "JMP" or op == "ISNEXT" then
    if op == "UCLO" then out:add("close", { first = a }) end
    out:add("jump", { target = target })
  elseif op == "FNEW" then
    out:add("closure", { to = a, prototype = own.objects[d] })
  elseif op == "TNEW" or op == "TDUP" then
    out:add("new_table", { to = a, template = op == "TDUP" and own.objects[d] or nil })
  elseif op == "GGET" then
    out:index(a, GLOBALS, own.objects[d])
  elseif op == "GSET" then
    out:set_index(GLOBALS, own.objects[d], a)
  elseif op == "TSETM" then
    out:add("set_list", { first = a, start = own.numbers[d].value % 2 ^ 32 })
  elseif stem == "TGET" then
    out:index(a, b, operand(own, letter, c))
  elseif stem == "TSET" then
    out:set_index(b, operand(own, letter, c), a)
  elseif op == "CALL" or op == "CALLM" then
    out:call(a, a + own.frame, op == "CALL" and c - 1 or nil, a, count(b))
  elseif op == "CALLT" or op == "CALLMT" then
    out:tail_call(a, a + own.frame, op == "CALLT" and d - 1 or nil)
  elseif op == "ITERC" or op == "ITERN" then
    out:call(a - 3, a - 2, 2, a, b - 1)
  elseif op == "ITERL" then
    out:iterate(a, a - 1, target)
  elseif op == "VARG" then
    out:add("vararg", { to = a, results = count(b) })
  elseif op:sub(1, 3) == "RET" then
    out:add("return", { first = a, count = op ~= "RETM" and d - 1 or nil })
  elseif op == "FORI" or op == "FORL" then
    out:add(op == "FORI" and "for_begin" or "for_next", { first = a, to = a + 3, target = target, counted = true })
  elseif op ~= "LOOP" then
    out:add("refuse", { what = op == "KCDATA" and "an FFI number" or "bytecode that Steer does not know" })
  end
end

---@param bytes string
---@return steer.Prototype
return function(bytes)
  local reader, done = bytecode.reader(bytes, 5), {}

  -- Seven bits to a byte, the lowest first.
  local function int()
    local value, scale = 0, 1
    repeat
      local byte = reader:byte()
      value, scale = value + byte % 128 * scale, scale * 128
    until byte < 128
    return value
  end
  ---@param word integer
  ---@return integer
  local function signed(word) return word < 2 ^ 31 and word or word - 4294967296 end
  local function read_item()
    local kind = int()
    if kind >= 5 then return constant(reader:take(kind - 5)) end
    if kind < 3 then return PRIMITIVES[kind] end
    local low = int()
    return constant(kind == 3 and signed(low) or bytecode.double(int(), low))
  end
  local function read_object()
    local kind, template = int(), {}
    if kind >= 5 then return constant(reader:take(kind - 5)) end
    if kind == 0 then return table.remove(done) end
    if kind > 1 then return list(kind == 4 and 4 or 2, int) end
    local listed, keyed = int(), int()
    for i = 0, listed + keyed - 1 do
      template[2 * i + 1] = i < listed and constant(i) or read_item()
      template[2 * i + 2] = read_item()
    end
    return template
  end
  local function read_number()
    local tagged = int()
    local low = math.floor(tagged / 2)
    return constant(tagged % 2 == 0 and signed(low) or bytecode.double(int(), low))
  end

  local flags = int()
  local has_lines = bits(flags, STRIPPED, 1) == 0
  reader.big_endian = bits(flags, BIG_ENDIAN, 1) == 1
  if has_lines then reader:take(int()) end
  -- Each function comes after those inside it.
  for length in int do
    if length == 0 then break end
    local ending = reader.at + length
    local _, parameters, _, upvalues = reader:take(4):byte(1, 4)
    local objects, numbers, size = int(), int(), int()
    local first_line, line_count = 0, nil
    if has_lines and int() > 0 then
      first_line, line_count = int(), int()
    end
    local own, captures = { ops = OPS[bytes:byte(4)], frame = 1 + bits(flags, TWO_SLOT_FRAMES, 1), objects = {} }, {}
    own.words = list(size, function() return reader:unsigned(4) end)
    for i = 1, upvalues do
      local where = reader:unsigned(2)
      captures[i] = bits(where, IS_LOCAL, 1) == 1 and { register = where % 256 } or { upvalue = where + 1 }
    end
    for i = objects - 1, 0, -1 do
      own.objects[i] = read_object()
    end
    own.numbers = list(numbers, read_number)
    local width = line_count and (line_count < 256 and 1 or line_count < 65536 and 2 or 4)
    local lines = list(width and size or 0, function() return first_line + reader:unsigned(width or 1) end)
    reader.at = ending
    local prototype = { parameters = parameters, captures = captures }
    done[#done + 1] = bytecode.assemble(prototype, lines, size, function(out) translate(out, own) end)
  end
  return done[1]
end
