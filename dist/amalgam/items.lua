-- Splits a file into its directives and declarations, and finds the names that each gives file scope.

---@class amalgam.Item
---@field tokens amalgam.Token[]
---@field names string[] but for those with external linkage
---@field directive? string
---@field external? string the name of a function or an object with external linkage
---@field is_type? boolean
---@field has_body? boolean it defines a function

local TAGS = { struct = true, union = true, enum = true }
local PREFIXES = { st = true, sl = true, sw = true, steer = true, luaopen = true }
local NO_LINKAGE = { static = true, INLINE = true, APART = true, SELDOM = true, typedef = true }
local NESTING = { ["("] = 1, ["["] = 1, ["{"] = 1, [")"] = -1, ["]"] = -1, ["}"] = -1 }

---@param item amalgam.Item
---@param token amalgam.Token
local function add_macro(item, token)
  local name = token.words[1].text == "define" and token.words[2].text
  if name and name ~= "WIN32_LEAN_AND_MEAN" then item.names[#item.names + 1] = name end
end

---@param item amalgam.Item
local function find_names(item)
  local words = {}
  for _, token in ipairs(item.tokens) do
    if token.words then
      add_macro(item, token)
    else
      words[#words + 1] = token.text
    end
  end
  local depth, enum_depth, in_value = 0, nil, false
  item.is_type = words[1] == "typedef" or TAGS[words[1]] and not item.has_body
  for at, word in ipairs(words) do
    local before, after = words[at - 1], words[at + 1] or ""
    if word == "{" and depth == 0 and before == ")" then break end
    if word == "{" and (before == "enum" or words[at - 2] == "enum") then enum_depth = depth + 1 end
    depth = depth + (NESTING[word] or 0)
    if enum_depth and depth < enum_depth then enum_depth = nil end
    if depth == 0 and (word == "=" or word == ",") then in_value = word == "=" end

    local is_call = after == "(" and not word:find "%l"
    local is_declared = depth == 0 and not in_value and (after:find "^[[(=,;]$" or after == "__attribute__")
    local is_pointer = depth == 1 and before == "*" and words[at - 2] == "(" and words[at + 2] == "("
    if not word:find "^%a" or is_call or is_declared and after == "(" and words[at + 2] == "*" then
      is_declared = false
    elseif TAGS[before] then
      is_declared = after == "{" and not word:find "^steer_"
    else
      is_declared = is_declared or is_pointer or depth == enum_depth and (before == "{" or before == ",")
    end
    if is_declared and PREFIXES[word:match "^(%l+)_"] and (item.is_type or not NO_LINKAGE[words[1]]) then
      item.external = not item.is_type and word or nil
    elseif is_declared then
      item.names[#item.names + 1] = word
    end
  end
end

---@param tokens amalgam.Token[]
---@return amalgam.Item[]
return function(tokens)
  local items, item, depth = {}, nil, 0
  for at, token in ipairs(tokens) do
    local stands_alone = token.words and depth == 0
    if stands_alone or not item then
      item = { tokens = {}, names = {}, directive = stands_alone and token.words[1].text or nil }
      items[#items + 1] = item
    end
    item.tokens[#item.tokens + 1] = token
    if token.text == "{" and depth == 0 and tokens[at - 1].text == ")" then item.has_body = true end
    depth = depth + (NESTING[token.text] or 0)
    if stands_alone or depth == 0 and token.text == (item.has_body and "}" or ";") then item = nil end
  end
  for _, each in ipairs(items) do
    find_names(each)
  end
  return items
end
