-- How code refers to a value: a variable, and the keys that lead from it.
local part = ...
local text = part "text"

--- A root is a steer.Variable, or stands for something that no variable holds.
---@class steer.NamePath
---@field of steer.NamePath? nil for a root
---@field key any
---@field name string? of a root
---@field assigned boolean? of a variable
---@field is_method boolean? it is called with a colon

local paths = {
  ANY = {}, -- a key that is computed
  GLOBALS = { name = "_G" },
  MODULES = { name = "require" }, -- has what each module returns, by its name
}
local ROOTS = { _G = paths.GLOBALS, _ENV = paths.GLOBALS, require = paths.MODULES }

---@param node steer.Syntax
---@return number? nil for LuaJIT's boxed numbers, such as 1LL
function paths.number(node)
  local value = text.number(node.literal)
  return value and (node.minus_at and -value or value)
end

---@param node steer.Syntax
---@return any key ANY unless the node is a literal
function paths.key(node)
  if node.kind == "number" then return paths.number(node) or paths.ANY end
  if node.kind ~= "string" then return paths.ANY end
  return node.name
    or node.literal:match "^['\"]([^\\]*).$"
    or assert((_VERSION == "Lua 5.1" and loadstring or load)("return " .. node.literal))()
end

---@param node steer.Syntax
---@return steer.NamePath? nil if it computes a new value
function paths.of(node)
  if node.kind == "local" then
    return node.variable --[[@as steer.NamePath]]
  end
  if node.kind == "global" then return ROOTS[node.name] or { of = paths.GLOBALS, key = node.name } end
  if node.kind == "index" then
    local of = paths.of(node.of)
    return of and { of = of, key = paths.key(node.key) }
  end
  local is_require = node.kind == "call" and node.of.kind == "global" and node.of.name == "require" and not node.name
  return is_require and node[1] and { of = paths.MODULES, key = paths.key(node[1]) } or nil
end

---@param path steer.NamePath
---@return boolean whether all of its keys are literals
function paths.is_fixed(path) return not path.of or path.key ~= paths.ANY and paths.is_fixed(path.of) end

--- As Lua would have it, such as `RATS.size[1]`.
---@param path steer.NamePath a fixed one
---@param names table<steer.NamePath, string> for roots that go by another name
---@return string whole
---@return string head the name that it begins with
function paths.spelled(path, names)
  local of, key = path.of, path.key
  if not of then return names[path] or path.name, names[path] or path.name end
  local is_name = type(key) == "string" and key:find "^[A-Za-z_\128-\255][0-9A-Za-z_\128-\255]*$"
  if of == paths.MODULES and type(key) == "string" or of == paths.GLOBALS and is_name then return key, key end
  local before, head = paths.spelled(of, names)
  if is_name then return before .. "." .. key, head end
  return before .. (type(key) == "string" and "[%q]" or "[%.14g]"):format(key):gsub("\n", "n"), head
end

return paths
