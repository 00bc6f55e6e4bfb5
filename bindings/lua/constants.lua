-- Finds a script's constants: top-level locals that are given a number, and never assigned again.
local part = ...
local text, tokenize = part "text", part "tokens"

---@class steer.FoundConstant: steer.Constant
---@field literal string its number as written, without a sign
---@field at integer where that begins, in characters
---@field minus_at integer?

local AT_START = {} -- stands for `setup` and `scene.world`, as what reads a name
local COUNTS = { count = 1, num = 1, number = 1, n = 1, seed = 1, rows = 1, columns = 1, threads = 1 } -- words in a name
local START_FIELDS = { setup = ".setup", world = ".world" } -- of the scene, as names that no local has

---@param tokens steer.Tokens
---@param i integer a `local`
---@return { name: integer, from: integer?, to: integer? }[] declared with the tokens of each one's value
local function read_local(tokens, i)
  local declared = {}
  repeat
    declared[#declared + 1] = { name = i + 1 }
    i = i + (tokens[i + 2] == "<" and 5 or 2)
  until tokens[i] ~= ","
  for k, one in ipairs(declared) do
    if tokens[i] ~= (k == 1 and "=" or ",") then break end
    one.from, i = i + 1, tokens:past_expression(i + 1)
    one.to = i - 1
  end
  return declared
end

--- Its entry in START_FIELDS, if this names such a field of the table that the script returns.
---@param tokens steer.Tokens
---@param i integer
---@return string?
local function start_field(tokens, i)
  local field, texts, last = START_FIELDS[tokens.texts[i]], tokens.texts, #tokens - (tokens[#tokens] == ";" and 1 or 0)
  if not field then return nil end
  local scene, table_at = tokens[last - 1] == "return" and texts[last], tokens.parents[i]
  if tokens[i - 1] == "." then return texts[i - 2] == scene and field or nil end
  local is_key = table_at and tokens[table_at] == "{" and tokens[i + 1] == "=" and not tokens.parents[table_at]
  return is_key and (tokens[table_at - 1] == "return" or texts[table_at - 2] == scene) and field or nil
end

---@param tokens steer.Tokens
---@param i integer a name
---@return "read"|"assigned"|"declared"|nil use nil for a field or a key
local function use_of(tokens, i)
  if tokens[i - 1] == "." or tokens[i - 1] == ":" or tokens[i - 1] == "function" then return nil end
  if tokens[tokens.parents[i] or 0] == "{" then return tokens[i + 1] ~= "=" and "read" or nil end
  local first, last = i, i
  while tokens[first - 1] == "," and (tokens[first - 2] == "name" or tokens[first - 2] == ">") do
    first = first - (tokens[first - 2] == ">" and 5 or 2)
  end
  if tokens[first - 1] == "local" or tokens[first - 1] == "for" then return "declared" end
  while tokens[last + 1] == "," do
    last = tokens:past_expression(last + 2) - 1
  end
  return tokens[last + 1] == "=" and "assigned" or "read"
end

--- For each token outside plain statements: the top-level name, or the start field, whose value it is part of.
---@param tokens steer.Tokens
---@param locals table[]
---@return table<integer, string>
local function find_readers(tokens, locals)
  local readers, texts = {}, tokens.texts
  local function mark(from, to, reader)
    for i = from, to do
      readers[i] = reader
    end
  end
  for _, one in ipairs(locals) do
    if one.from then mark(one.from, one.to, texts[one.name]) end
  end
  for i, kind in ipairs(tokens) do
    if kind == "function" and tokens[i + 1] == "name" and not tokens.parents[i] then
      mark(i, tokens.closers[i] or i, tokens[i + 2] == "(" and texts[i + 1] or start_field(tokens, i + 3))
    elseif tokens[i + 1] == "=" and start_field(tokens, i) then
      mark(i, tokens:past_expression(i + 2) - 1, start_field(tokens, i))
    end
  end
  return readers
end

--- The tokens in places that want a whole number: a loop's bounds, an index, a `count`, a `rep`.
---@param tokens steer.Tokens
---@return table<integer, true>
local function find_counting(tokens)
  local counting = {}
  for i, kind in ipairs(tokens) do
    local key, last = tokens.texts[i - 1], 0
    if kind == "[" or (kind == "(" and key == "rep") then last = tokens.closers[i] or 0 end
    if kind == "=" and (key == "count" or key == "seed") then last = tokens:past_expression(i + 1) - 1 end
    if kind == "=" and tokens[i - 2] == "for" then
      last = tokens:past_expression(tokens:past_expression(i + 1) + 1) - 1
    end
    for inside = i + 1, last do
      counting[inside] = true
    end
  end
  return counting
end

---@class steer.NameUse
---@field assigned boolean?
---@field counts boolean?
---@field [integer] string|table|false what reads it

---@param tokens steer.Tokens
---@param readers table<integer, string>
---@return table<string, steer.NameUse>
local function find_uses(tokens, readers)
  local uses, counting, hidden_until =
    { [".setup"] = { AT_START }, [".world"] = { AT_START } }, find_counting(tokens), {}
  for i, kind in ipairs(tokens) do
    local field = tokens[i + 1] ~= "=" and tokens[i - 3] ~= "function" and start_field(tokens, i)
    local name, how = field or tokens.texts[i], field and "read" or kind == "name" and use_of(tokens, i)
    if how == "declared" then
      hidden_until[name] = math.max(hidden_until[name] or 0, tokens.closers[tokens.parents[i] or 0] or 0)
    elseif how == "read" or (how and i > (hidden_until[name] or 0)) then
      local use = uses[name] or {}
      uses[name], use[#use + 1] = use, readers[i] or false
      use.assigned, use.counts = use.assigned or how == "assigned", use.counts or counting[i]
    end
  end
  return uses
end

---@param uses table<string, steer.NameUse>
---@param name string
---@param seen table<string, true>
---@return boolean at_start whether it is read then
---@return boolean later
local function when_read(uses, name, seen)
  local at_start, later = false, false
  if seen[name] then return false, false end
  seen[name] = true
  for _, reader in ipairs(uses[name] or { false }) do
    local first, second = reader == AT_START, not reader
    if type(reader) == "string" then
      first, second = when_read(uses, reader, seen)
    end
    at_start, later = at_start or first, later or second
  end
  return at_start, later
end

---@param name string
---@param literal string
---@param use steer.NameUse?
---@return boolean
local function is_whole(name, literal, use)
  if not literal:find "^%d+$" then return literal:find "^0[xX]%x+$" ~= nil end
  for word in name:gsub("(%l)(%u)", "%1_%2"):lower():gmatch "%a+" do
    if COUNTS[word] then return true end
  end
  return use ~= nil and use.counts
end

---@param bytes string a file as it was saved
---@return steer.FoundConstant[] in order, and by name
return function(bytes)
  local source = text.narrowed(bytes)
  local tokens, locals, constants, repeats = tokenize(source), {}, {}, {}
  for i, kind in ipairs(tokens) do
    if kind == "local" and tokens[i + 1] == "name" and not tokens.parents[i] then
      for _, one in ipairs(read_local(tokens, i)) do
        locals[#locals + 1] = one
      end
    end
  end
  local uses = find_uses(tokens, find_readers(tokens, locals))
  for _, one in ipairs(locals) do
    local name, negative = tokens.texts[one.name], tokens[one.from or 0] == "-"
    local alone = one.to and one.to == one.from + (negative and 1 or 0) and tokens[one.to] == "number"
    local literal = alone and tokens.texts[one.to]
    local value = literal and text.number(literal)
    if value and value < math.huge and not (uses[name] and uses[name].assigned) then
      local line = select(2, source:sub(1, tokens.starts[one.to]):gsub("\r\n", "\n"):gsub("[\r\n]", "")) + 1
      local at_start, later = when_read(uses, name, {})
      repeats[name] = (repeats[name] or 0) + 1
      local constant = {
        name = repeats[name] > 1 and name .. ":" .. repeats[name] or name,
        saved = negative and -value or value,
        line = line,
        whole = is_whole(name, literal, uses[name]) or false,
        restart = at_start and not later,
        at_start = at_start,
        literal = literal,
        at = tokens.starts[one.to],
        minus_at = negative and tokens.starts[one.from] or nil,
      }
      constants[#constants + 1], constants[constant.name] = constant, constant
    end
  end
  return constants
end
