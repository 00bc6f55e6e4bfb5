-- Enough of Lua's grammar to find a script's constants. The source is known to compile.

---@class steer.Tokens
---@field [integer] string a keyword or a symbol, or "name", "number" or "string"
---@field texts string[]
---@field starts integer[]
---@field closers table<integer, integer> for each that opens a bracket or a block, the one that ends it
---@field parents table<integer, integer> the opener that each is directly within, if any
local Tokens = {}
Tokens.__index = Tokens

---@param words string
---@return table<string, true>
local function set_of(words)
  local set = {}
  for word in words:gmatch "%S+" do
    set[word] = true
  end
  return set
end

local KEYWORDS = set_of [[and break do else elseif end false for function if in local nil not or repeat return then
  true until while]]
local PAIRED, OPENERS, CLOSERS =
  set_of "== ~= <= >= // << >> :: ..", set_of "( [ { function do if repeat", set_of ") ] } end until"
local UNARY, BINARY = set_of "- not # ~", set_of "+ - * / // % ^ .. == ~= < <= > >= and or & | ~ << >>"
local SUFFIXES = set_of "( [ { string"

---@param source string
---@param at integer
---@return integer? after nil if no long bracket opens here
local function past_long_bracket(source, at)
  local level = source:match("^%[(=*)%[", at)
  return level and (select(2, source:find("]" .. level .. "]", at, true)) or #source) + 1
end

---@param source string
---@param at integer
---@return integer after
local function past_quotes(source, at)
  local stop = "[\\" .. source:sub(at, at) .. "]"
  at = source:find(stop, at + 1)
  while at and source:sub(at, at) == "\\" do
    at = source:find(stop, at + 2)
  end
  return (at or #source) + 1
end

---@param source string
---@param at integer
---@return integer after
local function past_number(source, at)
  local exponent = source:find("^0[xX]", at) and "^[pP][-+]" or "^[eE][-+]"
  at = source:match("^[0-9A-Za-z_.]+()", at)
  return source:find(exponent, at - 1) and source:match("^.[0-9]*()", at) or at
end

---@param source string
---@param at integer
---@return string? kind nil for a comment
---@return integer after
local function read_token(source, at)
  if source:find("^%-%-", at) then return nil, past_long_bracket(source, at + 2) or source:match("^[^\r\n]*()", at) end
  if source:find("^%.?[0-9]", at) then return "number", past_number(source, at) end
  if source:find("^[\"']", at) then return "string", past_quotes(source, at) end
  local word, after = source:match("^([A-Za-z_][0-9A-Za-z_]*)()", at)
  if word then return KEYWORDS[word] and word or "name", after end
  after = past_long_bracket(source, at)
  if after then return "string", after end
  local two = source:sub(at, at + 1)
  local symbol = source:match("^%.%.%.", at) or PAIRED[two] and two or two:sub(1, 1)
  return symbol, at + #symbol
end

---@param i integer where an expression begins
---@return integer after
function Tokens:past_expression(i)
  while UNARY[self[i]] do
    i = i + 1
  end
  local takes_suffixes = self[i] == "name" or self[i] == "("
  i = (self.closers[i] or i) + 1
  while takes_suffixes and (SUFFIXES[self[i]] or self[i] == "." or self[i] == ":") do
    i = SUFFIXES[self[i]] and (self.closers[i] or i) + 1 or i + 2
  end
  if BINARY[self[i]] then return self:past_expression(i + 1) end
  return i
end

---@param source string
---@return steer.Tokens
return function(source)
  local tokens, open = setmetatable({ texts = {}, starts = {}, closers = {}, parents = {} }, Tokens), {}
  local at = source:find("[!-~]", source:match "^[\128-\255]*#[^\r\n]*()" or 1)
  while at do
    local kind, after = read_token(source, at)
    if kind then
      local i = #tokens + 1
      if CLOSERS[kind] and open[1] then tokens.closers[table.remove(open)] = i end
      tokens[i], tokens.texts[i], tokens.starts[i], tokens.parents[i] = kind, source:sub(at, after - 1), at, open[#open]
      if OPENERS[kind] then open[#open + 1] = i end
    end
    at = source:find("[!-~]", after)
  end
  return tokens
end
