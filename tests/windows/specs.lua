-- Runs specs in a stock interpreter. Busted needs native modules and a POSIX shell; its assertions do not.
-- Usage: lua tests/windows/specs.lua SPEC...
local files = require "support.files"

local ABSENT = {}
local function absent() error(ABSENT) end
files.shell = absent

local counts, scopes, cleanups = { passed = 0, failed = 0, skipped = 0 }, {}, {}
local words = { host = setmetatable({}, { __index = absent }) }

---@param name string
---@param body fun()
function words.describe(name, body)
  scopes[#scopes + 1] = { name = name }
  body()
  scopes[#scopes] = nil
end

---@param action fun()
function words.before_each(action) table.insert(scopes[#scopes], action) end

---@param action fun()
function words.finally(action) cleanups[#cleanups + 1] = action end

function words.pending() counts.skipped = counts.skipped + 1 end

--- A test that needs the shell or `host` is skipped.
---@param name string
---@param body fun()
function words.it(name, body)
  local ok, why = pcall(function()
    for _, scope in ipairs(scopes) do
      for _, action in ipairs(scope) do
        action()
      end
    end
    body()
  end)
  while cleanups[1] do
    table.remove(cleanups)()
  end
  local result = ok and "passed" or why == ABSENT and "skipped" or "failed"
  counts[result] = counts[result] + 1
  if result == "failed" then print(("FAILED %s %s\n  %s"):format(scopes[#scopes].name, name, tostring(why))) end
end

for name, word in pairs(words) do
  _G[name] = word
end
-- As in busted, the code under test keeps Lua's own assert.
local globals = setmetatable({ assert = require "luassert" }, { __index = _G, __newindex = _G })
for _, path in ipairs(arg) do
  local spec = assert(loadfile(path, "t", globals))
  words.describe(path, setfenv and setfenv(spec, globals) or spec)
end
print(("%d passed, %d failed, %d skipped"):format(counts.passed, counts.failed, counts.skipped))
os.exit(counts.failed == 0 and counts.passed > 0 and 0 or 1)
