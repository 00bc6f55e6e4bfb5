-- Splits C into tokens, without preprocessing it.

---@class amalgam.Token
---@field text string
---@field space string the blanks and comments before it
---@field words? amalgam.Token[] for a directive, whose text is "#": the rest of its line
---@field literal? boolean it does not stand for what is declared under its name: it is a member, say
---@field pasted? boolean it ends a name that a macro puts together from its arguments
---@field header? amalgam.File for an #include of a guarded file

local BLANKS = { "^[ \t\r\n]+", "^\\\r?\n", "^/%*.-%*/", "^//[^\n]*" }
local WORDS = { "^[%a_][%w_]*", "^%.?%d[%w.]*", "^%.%.%.", "^%->", "^##", "^." }

---@param text string
---@param at integer
---@param patterns string[]
---@return string?
local function match(text, at, patterns)
  for _, pattern in ipairs(patterns) do
    local found = text:match(pattern, at)
    if found then return found end
  end
end

---@param text string
---@param at integer
---@return string?
local function quotation(text, at)
  local quote, last = text:match("^['\"]", at), at + 1
  if not quote then return end
  while last < #text and text:sub(last, last) ~= quote do
    last = last + (text:sub(last, last) == "\\" and 2 or 1)
  end
  return text:sub(at, last)
end

---@param text string
---@return amalgam.Token[]
return function(text)
  local tokens, at, space, starts_line = {}, 1, "", true
  local into = tokens
  while at <= #text do
    local blank = match(text, at, BLANKS)
    local word = blank or quotation(text, at) or match(text, at, WORDS)
    at = at + #word
    if blank then
      space = space .. blank
      if blank:find "^%s*\n" then
        starts_line, into = true, tokens
      end
    else
      local token = { text = word, space = space }
      into[#into + 1] = token
      if starts_line and word == "#" then
        into = {}
        token.words = into
      end
      space, starts_line = "", false
    end
  end
  return tokens
end
