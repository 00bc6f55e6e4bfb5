-- Parses the source of any Lua from 5.1 to 5.5, or LuaJIT, and resolves each name to its declaration.
--
-- The tree says what refers to what, and no more: it keeps neither operators nor the flow of control.
local part = ...
local tokenize, set_of = part("tokens").read, part("tokens").set_of

--- One declaration of a local.
---@class steer.Variable
---@field name string
---@field assigned boolean? after its declaration

--- Its list holds any parts that have no field: statements, operands, arguments, or what is returned.
---@class steer.Syntax
---@field kind "local"|"global"|"index"|"call"|"number"|"string"|"table"|"function"|"assign"|"return"|"for"|"in"|"other"
---@field [integer] steer.Syntax
---@field variable steer.Variable? of a local; or a function's `self`; or the second of an `in`, which takes the values
---@field name string? of a global, or of the method in a call; or a string's value, if it was written as a name
---@field of steer.Syntax? what is indexed or called
---@field key steer.Syntax? of an index
---@field literal string? a string or a number as written, without a sign
---@field at integer? where a number begins
---@field minus_at integer?
---@field fields { key: steer.Syntax?, value: steer.Syntax }[]? of a table; a long list lacks some of its literals
---@field targets steer.Syntax[]? of an assignment
---@field declares boolean? whether those are new locals
---@field values steer.Syntax[]? what is assigned, or a loop's bounds or iterator

---@class steer.NameScope
---@field names table<string, steer.Variable|false> false for one that is declared global
---@field outer steer.NameScope?

---@class steer.Parser
---@field tokens steer.Tokens
---@field scope steer.NameScope
local Parser = {}
Parser.__index = Parser

local LONG_LIST = 64 -- past which its literals are skipped, as a map has them by the hundred thousand
local HAS_ENV = _VERSION ~= "Lua 5.1"
local OPAQUE = { kind = "other" }

local UNARY, BINARY = set_of "- not # ~", set_of "+ - * / // % ^ .. == ~= < <= > >= and or & | ~ << >>"
local PLAIN_VALUES, BLOCK_ENDS = set_of "nil true false ...", set_of "end else elseif until eof"
local ARGUMENTS, AFTER_GLOBAL = set_of "( { string", set_of "name function * <"

-- Names

---@return steer.NameScope outer the scope to go back to
function Parser:open_scope()
  local outer = self.scope
  self.scope = { names = {}, outer = outer }
  return outer
end

---@param name string
---@return steer.Variable
function Parser:declare(name)
  local variable = { name = name }
  self.scope.names[name] = variable
  return variable
end

---@param of steer.Syntax
---@param name string
---@return steer.Syntax
local function field_of(of, name) return { kind = "index", of = of, key = { kind = "string", name = name } } end

---@param scope steer.NameScope?
---@param name string
---@return steer.Variable|false|nil
local function look_up(scope, name)
  while scope and scope.names[name] == nil do
    scope = scope.outer
  end
  return scope and scope.names[name]
end

---@param name string
---@return steer.Syntax
function Parser:resolve(name)
  local variable = look_up(self.scope, name)
  if variable then return { kind = "local", variable = variable } end
  if HAS_ENV and look_up(self.scope, "_ENV") then return field_of(self:resolve "_ENV", name) end
  return { kind = "global", name = name }
end

function Parser:skip_attribute()
  if not self.tokens:accept "<" then return end
  self.tokens:expect "name"
  self.tokens:expect ">"
end

---@return string[]
function Parser:names()
  local names = {}
  repeat
    names[#names + 1] = self.tokens:expect "name"
    self:skip_attribute()
  until not self.tokens:accept ","
  return names
end

-- Expressions

---@return steer.Syntax
function Parser:table()
  local tokens, fields, items = self.tokens, {}, 0
  tokens:expect "{"
  while tokens.kind ~= "}" do
    local key
    if tokens:accept "[" then
      key = self:expression()
      tokens:expect "]"
    elseif tokens.kind == "name" and tokens:peek() == "=" then
      key = { kind = "string", name = tokens:expect "name" }
    else
      items = items + 1
    end
    if key then tokens:expect "=" end
    fields[#fields + 1] = { key = key, value = self:expression() }
    if not (tokens:accept "," or tokens:accept ";") then break end
    if items > LONG_LIST then tokens:skip_literals() end
  end
  tokens:expect "}"
  return { kind = "table", fields = fields }
end

--- From its parameters to its `end`.
---@param is_method boolean?
---@return steer.Syntax
function Parser:function_body(is_method)
  local tokens, outer = self.tokens, self:open_scope()
  local node = { kind = "function", variable = is_method and self:declare "self" or nil }
  tokens:expect "("
  repeat
    tokens:accept "..."
    if tokens.kind == "name" then self:declare(tokens:expect "name") end
  until not tokens:accept ","
  tokens:expect ")"
  self:statements(node)
  tokens:expect "end"
  self.scope = outer
  return node
end

---@param of steer.Syntax
---@param method string?
---@return steer.Syntax
function Parser:call(of, method)
  local tokens, node = self.tokens, { kind = "call", of = of, name = method }
  if tokens:accept "(" then
    if tokens.kind ~= ")" then self:expressions(node) end
    tokens:expect ")"
  else
    node[1] = tokens.kind == "{" and self:table() or { kind = "string", literal = tokens:expect "string" }
  end
  return node
end

--- A name or a bracket, and the indexes and calls that follow it.
---@return steer.Syntax
function Parser:suffixed()
  local tokens = self.tokens
  local node
  if tokens:accept "(" then
    node = self:expression()
    if node.kind == "number" then node = OPAQUE end
    tokens:expect ")"
  else
    node = self:resolve(tokens:expect "name")
  end
  while true do
    if tokens:accept "." then
      node = field_of(node, tokens:expect "name")
    elseif tokens:accept "[" then
      node = { kind = "index", of = node, key = self:expression() }
      tokens:expect "]"
    elseif tokens:accept ":" then
      node = self:call(node, tokens:expect "name")
    elseif ARGUMENTS[tokens.kind] then
      node = self:call(node)
    else
      return node
    end
  end
end

---@return steer.Syntax
function Parser:operand()
  local tokens = self.tokens
  local kind, at = tokens.kind, tokens.at
  if kind == "number" or kind == "string" then return { kind = kind, at = at, literal = tokens:expect(kind) } end
  if kind == "{" then return self:table() end
  if tokens:accept "function" then return self:function_body() end
  if not (UNARY[kind] or PLAIN_VALUES[kind]) then return self:suffixed() end
  tokens:advance()
  if PLAIN_VALUES[kind] then return OPAQUE end
  local node = self:operand()
  if kind ~= "-" or node.kind ~= "number" or node.minus_at then return { kind = "other", node } end
  node.minus_at = at
  return node
end

---@return steer.Syntax
function Parser:expression()
  local tokens, first = self.tokens, self:operand()
  if not BINARY[tokens.kind] then return first end
  local node = { kind = "other", first }
  while BINARY[tokens.kind] do
    tokens:advance()
    node[#node + 1] = self:operand()
  end
  return node
end

---@param list table to add them to
---@return steer.Syntax[] list
function Parser:expressions(list)
  repeat
    list[#list + 1] = self:expression()
  until not self.tokens:accept ","
  return list
end

-- Statements

---@param targets steer.Syntax[]
---@param values steer.Syntax[]
---@return steer.Syntax
local function assignment(targets, values)
  for _, target in ipairs(targets) do
    if target.kind == "local" then target.variable.assigned = true end
  end
  return { kind = "assign", targets = targets, values = values }
end

--- What follows `local` or `global`.
---@param is_local boolean
---@return steer.Syntax?
function Parser:declaration(is_local)
  local tokens, targets = self.tokens, {}
  ---@param names string[]
  local function bring_into_scope(names)
    for i, name in ipairs(names) do
      self.scope.names[name] = is_local and { name = name }
      targets[i] = self:resolve(name)
    end
  end
  local values
  if tokens:accept "function" then
    bring_into_scope { tokens:expect "name" }
    values = { self:function_body() }
  else
    self:skip_attribute()
    if not is_local and tokens:accept "*" then return nil end
    local names = self:names()
    values = tokens:accept "=" and self:expressions {}
    bring_into_scope(names)
  end
  return values and { kind = "assign", targets = targets, values = values, declares = is_local } or nil
end

---@return steer.Syntax
function Parser:block()
  local outer = self:open_scope()
  local node = self:statements { kind = "other" }
  self.scope = outer
  return node
end

--- By the token that begins each, which has been read.
---@type table<string, fun(self: steer.Parser, tokens: steer.Tokens): steer.Syntax?>
local STATEMENTS = {
  [";"] = function() end,
  ["break"] = function() end,
  ["local"] = function(self) return self:declaration(true) end,
  ["global"] = function(self) return self:declaration(false) end,
  ["goto"] = function(_, tokens) tokens:expect "name" end,
  ["::"] = function(_, tokens)
    tokens:expect "name"
    tokens:expect "::"
  end,
  ["do"] = function(self, tokens)
    local node = self:block()
    tokens:expect "end"
    return node
  end,
  ["while"] = function(self, tokens)
    local node = { kind = "other", self:expression() }
    tokens:expect "do"
    node[2] = self:block()
    tokens:expect "end"
    return node
  end,
  ["repeat"] = function(self, tokens)
    local outer = self:open_scope()
    local node = self:statements { kind = "other" }
    tokens:expect "until"
    node[#node + 1] = self:expression() -- which sees the body's locals
    self.scope = outer
    return node
  end,
  ["if"] = function(self, tokens)
    local node = { kind = "other" }
    repeat
      node[#node + 1] = self:expression()
      tokens:expect "then"
      node[#node + 1] = self:block()
    until not tokens:accept "elseif"
    if tokens:accept "else" then node[#node + 1] = self:block() end
    tokens:expect "end"
    return node
  end,
  ["for"] = function(self, tokens)
    local names = self:names()
    local kind = tokens:accept "=" and "for" or tokens:expect "in"
    local node, outer = { kind = kind, values = self:expressions {} }, self:open_scope()
    for i, name in ipairs(names) do
      local variable = self:declare(name)
      if i == 2 then node.variable = variable end
    end
    tokens:expect "do"
    self:statements(node)
    tokens:expect "end"
    self.scope = outer
    return node
  end,
  ["function"] = function(self, tokens)
    local target = self:resolve(tokens:expect "name")
    while tokens:accept "." do
      target = field_of(target, tokens:expect "name")
    end
    local is_method = tokens:accept ":"
    if is_method then target = field_of(target, tokens:expect "name") end
    return assignment({ target }, { self:function_body(is_method) })
  end,
  ["return"] = function(self, tokens)
    local node = { kind = "return" }
    if not BLOCK_ENDS[tokens.kind] and tokens.kind ~= ";" then self:expressions(node) end
    return node
  end,
}

---@return steer.Syntax?
function Parser:statement()
  local tokens = self.tokens
  local first = tokens.kind
  if first == "name" then
    local word = tokens:text()
    if word == "goto" and tokens:peek() == "name" or word == "global" and AFTER_GLOBAL[tokens:peek()] then
      first = word
    end
  end
  if STATEMENTS[first] then
    tokens:advance()
    return STATEMENTS[first](self, tokens)
  end
  local targets = { self:suffixed() }
  if targets[1].kind == "call" then return targets[1] end
  while tokens:accept "," do
    targets[#targets + 1] = self:suffixed()
  end
  tokens:expect "="
  return assignment(targets, self:expressions {})
end

---@param node steer.Syntax to add them to
---@return steer.Syntax node
function Parser:statements(node)
  while not BLOCK_ENDS[self.tokens.kind] do
    node[#node + 1] = self:statement()
  end
  return node
end

--- Raises an error at what it cannot parse.
---@param source string
---@return steer.Syntax[] statements
return function(source)
  local parser = setmetatable({ tokens = tokenize(source), scope = { names = {} } }, Parser)
  local chunk = parser:statements { kind = "other" }
  parser.tokens:expect "eof"
  return chunk
end
