-- Reads Lua source a token at a time. It takes the tokens of every Lua, and leaves it to that Lua to refuse any.

---@class steer.Tokens
---@field kind string a keyword or a symbol, or "name", "number", "string" or "eof"
---@field at integer where the current token begins
---@field private after integer
---@field private source string
local Tokens = {}
Tokens.__index = Tokens

---@param words string
---@return table<string, string>
local function set_of(words)
  local set = {}
  for word in words:gmatch "%S+" do
    set[word] = word
  end
  return set
end

-- `goto` and `global` are names in some Luas, so the parser tells them by what follows.
local KEYWORDS = set_of [[and break do else elseif end false for function if in local nil not or repeat return then
  true until while]]
local PUNCTUATION, PAIRED = set_of ", ; ( ) { } ]", set_of "== ~= <= >= // << >> :: .."

---@param source string
---@param at integer
---@return integer? after nil if no long bracket opens here
local function past_long_bracket(source, at)
  local level = source:match("^%[(=*)%[", at)
  return level and assert(select(2, source:find("]" .. level .. "]", at, true)), "unfinished long bracket") + 1
end

---@param source string
---@param at integer
---@return integer after
local function past_quotes(source, at)
  local stop = "[\\" .. source:sub(at, at) .. "]"
  local found = source:find(stop, at + 1)
  while found and source:sub(found, found) == "\\" do
    found = source:find(stop, found + 2)
  end
  return assert(found, "unfinished string") + 1
end

---@param source string
---@param at integer
---@return integer after
local function past_number(source, at)
  local signed_exponent = source:find("^0[xX]", at) and "^[pP][-+]" or "^[eE][-+]"
  local after = source:match("^[0-9A-Za-z_.]+()", at)
  return source:find(signed_exponent, after - 1) and source:match("^.[0-9A-Za-z]*()", after) or after
end

---@param source string
---@param from integer
---@return string kind
---@return integer at
---@return integer after
local function read_token(source, from)
  local at, first = source:match("^[ \t-\r\26]*()(.?)", from) -- some editors end a file with ctrl+z
  if PUNCTUATION[first] then return first, at, at + 1 end
  if first == "" then return "eof", at, at end
  local word = source:match("^[A-Za-z_\128-\255][0-9A-Za-z_\128-\255]*", at)
  if word then return KEYWORDS[word] or "name", at, at + #word end
  if first == '"' or first == "'" then return "string", at, past_quotes(source, at) end
  if source:find("^%.?[0-9]", at) then return "number", at, past_number(source, at) end
  local two = source:sub(at, at + 1)
  if two == "--" then
    return read_token(source, past_long_bracket(source, at + 2) or source:match("^[^\r\n]*()", at))
  end
  local after = first == "[" and past_long_bracket(source, at)
  if after then return "string", at, after end
  local symbol = two == ".." and source:match("^%.%.%.", at) or PAIRED[two] or first
  return symbol, at, at + #symbol
end

function Tokens:advance()
  self.kind, self.at, self.after = read_token(self.source, self.after)
end

---@return string kind of the token after this one
function Tokens:peek() return (read_token(self.source, self.after)) end

---@return string
function Tokens:text() return self.source:sub(self.at, self.after - 1) end

--- Steps over the token if it is of this kind.
---@param kind string
---@return boolean
function Tokens:accept(kind)
  if self.kind ~= kind then return false end
  self:advance()
  return true
end

--- Steps over the token, which must be of this kind.
---@param kind string
---@return string text
function Tokens:expect(kind)
  if self.kind ~= kind then error(("%s expected at byte %d, got %s"):format(kind, self.at, self.kind)) end
  local text = self:text()
  self:advance()
  return text
end

--- Whether this is one whole table of plain literals. It errs towards no.
---@param braces string
---@return boolean
local function is_literal(braces)
  if braces:find "[\\']" or braces:find("--", 1, true) then return false end
  local bare = braces:gsub('%["[^"]*"%] = ', " "):gsub('"[^"]*"', " ")
  bare = bare:gsub("[A-Za-z_][0-9A-Za-z_]* = ", ""):gsub(" true%f[^%w]", ""):gsub(" false%f[^%w]", "")
  return not bare:find "[^-0-9.,{} \t\r\n]" and bare:find "^%b{}$" ~= nil
end

--- Steps quickly over any items of a list that refer to nothing, such as `1, 2.5, { x = 3 },`.
function Tokens:skip_literals()
  local source, at = self.source, self.at
  repeat
    at = source:match("^[0-9., \t\r\n]*,()", at) or at
    local braces, after = source:match("^[ \t\r\n]*(%b{}),()", at)
    local skips = braces and is_literal(braces)
    if skips then at = after end
  until not skips
  self.kind, self.at, self.after = read_token(source, at)
end

---@param source string
---@return steer.Tokens
local function read(source)
  local start = 1
  while source:find("^\239\187\191", start) do
    start = start + 3
  end
  local tokens = setmetatable({ source = source, after = source:match("^#[^\r\n]*()", start) or start }, Tokens)
  tokens:advance()
  return tokens
end

return { read = read, set_of = set_of }
