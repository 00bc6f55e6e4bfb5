-- Makes one translation unit of many. Each name without linkage gets a suffix, so that it clashes neither with
-- another file's nor with the system's: that of its .c file, or else the one that all headers share.
--
-- A .c file that defines LANES compiles the headers at another width. It gets its own copy of their functions and
-- macros, and of the types that depend on LANES. The other types stay shared, as pointers to them cross over.

---@alias amalgam.Scope table<string, string> the suffix of each name; under "##", that of pasted names

---Calls `visit` on each item of a file and of the headers that are not yet in `seen`, in the compiler's order.
---@param file amalgam.File
---@param seen table<amalgam.File, boolean>
---@param visit fun(item: amalgam.Item, file: amalgam.File)
local function walk(file, seen, visit)
  seen[file] = true
  for _, item in ipairs(file.items) do
    local header = item.tokens[1].header
    if not header then
      visit(item, file)
    elseif not seen[header] then
      walk(header, seen, visit)
    end
  end
end

---@param tokens amalgam.Token[]
---@param names table<string, any>
---@return boolean
local function mentions(tokens, names)
  for _, token in ipairs(tokens) do
    if names[token.text] and not token.literal or token.words and mentions(token.words, names) then return true end
  end
  return false
end

---@param units amalgam.File[]
---@return table<amalgam.Item, boolean> copied the headers' items that each width needs its own copy of
---@return string[] declared their names, but for macros
local function survey_headers(units)
  local copied, declared, names, seen, by_width, conditions = {}, {}, {}, {}, { LANES = true }, {}
  for _, unit in ipairs(units) do
    walk(unit, seen, function(item, file)
      if file == unit then return end
      local directive = item.directive or ""
      local depends = conditions[#conditions] or mentions(item.tokens, by_width)
      if directive:find "^if" then conditions[#conditions + 1] = depends end
      if directive == "elif" then conditions[#conditions] = depends end
      if directive == "endif" then conditions[#conditions] = nil end
      for _, name in ipairs(item.names) do
        local other = names[name] or file
        if other ~= file and (item.directive or item.is_type) then
          error(("%s and %s both define %s: rename one"):format(other.path, file.path, name), 0)
        end
        names[name] = file
        if not item.directive then declared[#declared + 1] = name end
        if depends and (item.is_type or item.directive) then by_width[name] = true end
      end
      local is_shared = (item.is_type or directive == "include") and not depends
      copied[item] = not is_shared and (item.directive ~= nil or #item.names > 0)
    end)
  end
  return copied, declared
end

---@param tokens amalgam.Token[]
---@param scope amalgam.Scope
---@param out string[]
local function write(tokens, scope, out)
  for _, token in ipairs(tokens) do
    local suffix = token.pasted and "##" .. scope["##"]
      or not token.literal and token.text ~= "##" and scope[token.text]
    out[#out + 1] = token.space .. token.text .. (suffix or "")
    if token.words then write(token.words, scope, out) end
  end
end

---Only the calls of the public headers stay visible. The templates define these macros.
---@param item amalgam.Item
---@return string?
local function linkage_of(item)
  if not item.external or item.external:find "^luaopen_" then return end
  for at, token in ipairs(item.tokens) do
    if token.text == "=" or token.text == "(" then break end
    -- C cannot declare a static array ahead without its size.
    if token.text == "[" and item.tokens[at + 1].text == "]" then
      return item.tokens[1].text == "extern" and "STEER_HIDDEN extern" or nil
    end
  end
  if item.external:find "^steer_lua_" then return "STEER_HIDDEN" end
  return item.external:find "^steer_" and "STEER_CORE_CALL" or "static"
end

---@param item amalgam.Item
---@param file amalgam.File
---@param scope amalgam.Scope
---@param out { [integer]: string, file: amalgam.File? }
local function write_item(item, file, scope, out)
  if out.file ~= file then out[#out + 1] = "\n\n/* ---- " .. file.path .. " */\n" end
  out.file = file
  local first, linkage = #out + 1, linkage_of(item)
  write(item.tokens, scope, out)
  if linkage then
    local space = item.tokens[1].space
    local word = item.tokens[1].text == "extern" and "" or " " .. out[first]:sub(#space + 1)
    out[first] = space .. linkage .. word
  end
end

---@param unit amalgam.File
---@return boolean
local function sets_width(unit)
  for _, item in ipairs(unit.items) do
    if item.names[1] == "LANES" then return true end
  end
  return false
end

---@param units amalgam.File[] that share their headers
---@param shared_suffix string
---@return string text
---@return string last the units that include windows.h, whose macros, such as `near`, would spoil what follows
return function(units, shared_suffix)
  local copied, declared = survey_headers(units)
  local shared, written, stems = { ["##"] = shared_suffix }, {}, {}
  local headers, plain, wide, last = {}, {}, {}, {}
  for _, name in ipairs(declared) do
    shared[name] = shared_suffix
  end
  for _, unit in ipairs(units) do
    local stem = unit.path:match "([%w_]+)%.c$"
    stems[stem] = (stems[stem] or 0) + 1
    local suffix, is_wide = "__" .. stem .. (stems[stem] > 1 and stems[stem] or ""), sets_width(unit)
    local included = setmetatable({}, { __index = shared })
    local own = setmetatable({ ["##"] = is_wide and suffix or nil }, { __index = included })
    local announced = {} -- structs that a header names, and so the unit may be the one to define
    local out = is_wide and wide or unit.includes_windows and last or plain
    ---@param item amalgam.Item
    ---@param file amalgam.File
    ---@return boolean
    local function is_own(item, file) return file == unit or is_wide and copied[item] end

    walk(unit, {}, function(item, file)
      for _, name in ipairs(item.names) do
        if file ~= unit then included[name] = shared_suffix end
        if is_own(item, file) and not (file == unit and announced[name]) then own[name] = suffix end
      end
      for at, token in ipairs(file ~= unit and item.tokens or {}) do
        if token.text == "struct" then announced[item.tokens[at + 1].text] = true end
      end
    end)
    walk(unit, written, function(item, file)
      if file ~= unit then write_item(item, file, included, file.includes_windows and last or headers) end
    end)
    walk(unit, {}, function(item, file)
      if is_own(item, file) then write_item(item, file, own, out) end
    end)
  end
  return table.concat(headers) .. table.concat(plain) .. table.concat(wide), table.concat(last)
end
