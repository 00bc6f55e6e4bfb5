-- The numbers in one file that may be constants: where each is written, and its name there.
local part = ...
local text, paths, parse, survey_of = part "text", part "paths", part "syntax", part "survey"

---@class steer.Numeral
---@field name string unique in its file
---@field saved number
---@field line integer
---@field literal string as written, without a sign
---@field at integer where that begins, in the file as UTF-8
---@field minus_at integer?
---@field peers string how many it is told from only by its position; when that changes, the name may be another's
---@field definition steer.Definition

---@class steer.Scan
---@field module string? nil for the scene's own file
---@field survey steer.Survey
---@field numerals steer.Numeral[] plain locals first, and otherwise in order
---@field named table<string, steer.Numeral>
---@field unreadable boolean?

local MOST_NUMERALS = 200 -- under one name; more are data, though they were assigned one by one

---@param source string
---@return fun(at: integer): integer line for places that never go back
local function line_counter(source)
  local line, from = 1, 1
  return function(at)
    line, from = line + select(2, source:sub(from, at - 1):gsub("\r\n?", "\n"):gsub("\n", "")), at
    return line
  end
end

--- What the table that the file returns is called.
---@param survey steer.Survey
---@param module string?
---@return table<steer.NamePath, string>
local function names_of_result(survey, module)
  local names = { [survey.result] = module or "scene" }
  if survey.returned then names[survey.returned] = module end
  return names
end

---@param source string
---@param survey steer.Survey
---@param module string?
---@return steer.Numeral[]
local function find_numerals(source, survey, module)
  local numerals, others, heads, sizes = {}, {}, {}, {}
  local line_of, names = line_counter(source), names_of_result(survey, module)
  for _, definition in ipairs(survey.definitions) do
    local node, path = definition.number, definition.path
    local value = node and paths.number(node)
    if node and value and math.abs(value) < math.huge then
      local name, head = paths.spelled(path, path.of and names or {})
      local numeral = {
        name = name,
        saved = value,
        line = line_of(node.at),
        literal = node.literal,
        at = node.at,
        minus_at = node.minus_at,
        definition = definition,
      }
      if not definition.is_declaration then
        others[#others + 1], heads[numeral], sizes[head] = numeral, head, (sizes[head] or 0) + 1
      elseif not path.assigned then
        numerals[#numerals + 1] = numeral
      end
    end
  end
  for _, numeral in ipairs(others) do
    if sizes[heads[numeral]] <= MOST_NUMERALS then numerals[#numerals + 1] = numeral end
  end
  return numerals
end

--- The second of a name becomes `NAME:2`.
---@param numerals steer.Numeral[]
---@return table<string, steer.Numeral>
local function name_apart(numerals)
  local named, totals, repeats = {}, {}, {}
  for _, numeral in ipairs(numerals) do
    totals[numeral.name] = (totals[numeral.name] or 0) + 1
  end
  for _, numeral in ipairs(numerals) do
    local name = numeral.name
    repeats[name], numeral.peers = (repeats[name] or 0) + 1, numeral.definition.lists .. totals[name]
    if repeats[name] > 1 then numeral.name = name .. ":" .. repeats[name] end
    named[numeral.name] = numeral
  end
  return named
end

---@param bytes string
---@param module string?
---@return steer.Scan
local function scan(bytes, module)
  local source = text.as_utf8(bytes)
  local survey = survey_of(parse(source))
  local numerals = find_numerals(source, survey, module)
  return { module = module, survey = survey, numerals = numerals, named = name_apart(numerals) }
end

--- A file that it cannot read has no numerals.
---@param bytes string a file as it was saved
---@param module string? its name, unless it is the scene's own
---@return steer.Scan
return function(bytes, module)
  local ok, found = pcall(scan, bytes, module)
  return ok and found or { module = module, survey = survey_of {}, numerals = {}, named = {}, unreadable = true }
end
