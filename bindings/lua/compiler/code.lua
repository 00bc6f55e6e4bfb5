-- The code of Lua functions. Closures that differ only in their upvalues share one.
local part = ...
local system = part "system"

---@class steer.Code
---@field file string
---@field bytes string
---@field prototype steer.Prototype? once it is needed
---@field traces steer.Trace[] of it as a behavior, the last used first

local by_bytes, by_function = setmetatable({}, { __mode = "v" }), setmetatable({}, { __mode = "k" })
local DECODERS = {
  ["\27LJ\1"] = "bytecode_luajit",
  ["\27LJ\2"] = "bytecode_luajit",
  ["\27LuaQ"] = "bytecode_51",
  ["\27LuaS"] = "bytecode_51",
  ["\27LuaT"] = "bytecode_54",
  ["\27LuaU"] = "bytecode_54",
}

local code = {}

---@param f function
---@return steer.Code? code nil for a C function
function code.of(f)
  if by_function[f] then return by_function[f] end
  local pieces, file = system.dump(f)
  if not pieces or file:find "^%[builtin" then return nil end -- LuaJIT has some of its library in bytecode
  local bytes = table.concat(pieces)
  by_function[f] = by_bytes[bytes] or { bytes = bytes, file = file, traces = {} }
  by_bytes[bytes] = by_function[f]
  return by_function[f]
end

---@param own steer.Code
---@return steer.Prototype? prototype nil if this Lua's bytecode is not known
function code.prototype(own)
  local decoder = DECODERS[own.bytes:sub(1, 4)] or DECODERS[own.bytes:sub(1, 5)]
  own.prototype = own.prototype or decoder and part(decoder)(own.bytes)
  return own.prototype
end

return code
