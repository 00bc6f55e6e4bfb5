-- Reads C files and the headers that they include.
local literals, split, tokenize = require "literals", require "items", require "tokens"
local files = {}

---@class amalgam.File
---@field path string
---@field items amalgam.Item[] without its guard
---@field includes_windows? boolean

---@type string[] where headers are looked for
files.folders = {}
---@type table<string, amalgam.File>
local known = {}

---@param path string
---@return string
function files.text(path)
  local file = assert(io.open(path, "rb"))
  local text = file:read "*a"
  file:close()
  return text
end

---@param name string as an #include gives it
---@param from string the path of the file with that #include
---@return string? path nil for Lua's headers
function files.find(name, from)
  for i = 0, #files.folders do
    local path = (files.folders[i] or from:match "^(.*)/") .. "/" .. name
    local file = io.open(path)
    if file and file:close() then return path end
  end
  assert(name == "lua.h" or name == "lauxlib.h", from .. " includes " .. name .. ", which was not found")
end

---@param token amalgam.Token?
---@return string
local function line_of(token)
  local words = {}
  for i, word in ipairs(token and token.words or {}) do
    words[i] = word.text
  end
  return table.concat(words, " ")
end

---@param tokens amalgam.Token[]
---@return boolean had_one
local function remove_guard(tokens)
  local comment, guard = tokens[1].space, line_of(tokens[1]):match "^ifndef (.*_H)$"
  if guard and line_of(tokens[2]) == "define " .. guard then
    table.remove(tokens)
    table.remove(tokens, 1)
  elseif line_of(tokens[1]) ~= "pragma once" then
    return false
  end
  table.remove(tokens, 1)
  tokens[1].space = comment .. tokens[1].space
  return true
end

local parse

---A header with no guard is a part of each file that includes it.
---@param tokens amalgam.Token[]
---@param path string
---@param into amalgam.Token[]
local function follow_includes(tokens, path, into)
  for _, token in ipairs(tokens) do
    local name = line_of(token):match '^include "(.*)"$'
    local found = name and files.find(name, path)
    local inner = found and not known[found] and tokenize(files.text(found))
    if found and inner and not remove_guard(inner) then
      inner[1].space = token.space .. inner[1].space
      follow_includes(inner, found, into)
    else
      token.header = found and (known[found] or parse(found, inner))
      into[#into + 1] = token
    end
  end
end

---@param path string
---@param tokens amalgam.Token[]
---@return amalgam.File
function parse(path, tokens)
  local file, whole = { path = path }, {}
  known[path] = file
  follow_includes(tokens, path, whole)
  for _, token in ipairs(whole) do
    local includes = token.header and token.header.includes_windows or line_of(token) == "include < windows . h >"
    file.includes_windows = file.includes_windows or includes
  end
  literals.mark(whole)
  file.items = split(whole)
  return file
end

---@param path string
---@return amalgam.File
function files.read(path) return parse(path, tokenize(files.text(path))) end

---From now on, including this header adds nothing.
---@param path string
function files.skip(path) known[path] = { path = path, items = {} } end

return files
