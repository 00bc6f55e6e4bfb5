-- Marks the words that must keep their spelling, even if a function or a type has the same name: members, and
-- what a macro quotes, pastes or uses as a member.
local literals = {}

-- For each macro, the places of the arguments that it takes literally.
local quoting = { offsetof = { [2] = true } }
local EVERY_PLACE = setmetatable({}, { __index = function() return true end })
local RECORDS = { struct = true, union = true }
local MOST_ARGUMENTS = 16

---@param tokens amalgam.Token[]
---@param at integer
---@return string
local function text_at(tokens, at) return tokens[at] and tokens[at].text or "" end

---@param tokens amalgam.Token[]
---@param at integer of a "{"
---@return boolean
local function opens_record(tokens, at)
  return RECORDS[text_at(tokens, at - 1)] or RECORDS[text_at(tokens, at - 2)] or false
end

---@param tokens amalgam.Token[]
---@param parameters? table<string, integer> if they are a macro's: the place of each
---@return table<integer, boolean> rest which of that macro's variable arguments are taken literally
local function mark(tokens, parameters)
  local open = { { places = {}, place = 1 } } -- the brackets round a token
  local rest = {}
  for at, token in ipairs(tokens) do
    local inner, before, after = open[#open], text_at(tokens, at - 1), text_at(tokens, at + 1)
    local is_member = before == "." or before == "->" or inner.is_record and after:find "^[,;:[)]$" ~= nil
    token.literal = inner.places[inner.place]
      or is_member
      or before == "##"
      or after == "##"
      or parameters ~= nil and before == "#"
    if token.text:find "^[({[]$" then
      -- Attributes have words of their own, and a macro that is another's argument may be one that quotes.
      local quotes = text_at(tokens, at - 2) == "__attribute__" or parameters and parameters[before]
      open[#open + 1] = {
        places = token.text == "(" and (quotes and EVERY_PLACE or quoting[before]) or {},
        place = 1,
        is_record = token.text == "{" and opens_record(tokens, at) or token.text == "(" and inner.is_record,
      }
    elseif token.text:find "^[]})]$" and #open > 1 then
      open[#open] = nil
    elseif token.text == "," then
      inner.place = inner.place + 1
    elseif token.text == "__VA_ARGS__" then
      for i = 0, MOST_ARGUMENTS do
        rest[i] = inner.places[inner.place + i]
      end
    end
  end
  return rest
end

---@param words amalgam.Token[] of a #define
local function mark_macro(words)
  local name, parameters, count = words[2].text, {}, 0
  if text_at(words, 3) == "(" and words[3].space == "" then
    repeat
      count = count + 1
      parameters[words[2 + 2 * count].text] = count
    until text_at(words, 3 + 2 * count) ~= ","
  end
  local places = quoting[name] or {}
  quoting[name] = places
  for i in pairs(mark(words, parameters)) do
    places[count + i] = true
  end
  local from_argument = false
  for at, word in ipairs(words) do
    local place = parameters[word.text]
    if place and word.literal and at > 2 + 2 * count then places[place] = true end
    word.literal = word.literal or place ~= nil
    -- STEER_##ID and _mm_##name are others' names, but name##_force is one of ours.
    if text_at(words, at - 1) ~= "##" then
      from_argument = place ~= nil or word.text == "##" and from_argument
    elseif text_at(words, at + 1) ~= "##" then
      word.pasted = from_argument
    end
  end
end

---Call it on the files in the order in which they are compiled, as it learns their macros.
---@param tokens amalgam.Token[]
function literals.mark(tokens)
  for _, token in ipairs(tokens) do
    local directive = token.words and token.words[1].text
    if directive == "define" then
      mark_macro(token.words)
    elseif directive then
      for at, word in ipairs(token.words) do
        word.literal = at == 1 or directive == "pragma" or directive == "include"
      end
    end
  end
  for _, token in ipairs(tokens) do -- again, as a macro may use a later one
    if token.words and token.words[1].text == "define" then mark_macro(token.words) end
  end
  mark(tokens)
end

return literals
