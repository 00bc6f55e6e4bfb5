-- Records the scorecard of the module that it finds, for all kinds or those named. From the project's root:
--   build/tests/lua_host tests/scorecard/record.lua current quick [KIND...]
--   LUA_CPATH='RELEASE/build/?.so' lua5.4 tests/scorecard/record.lua 15a82cd|eb60411 quick|large [KIND...]
-- The tests hold motion to `current`, so record it after a change that is meant. A row that says "none, as ..."
-- is written by hand, and stays unless its kind is named.
package.path = "tests/?.lua;" .. package.path
local scorecard, records = require "scorecard", require "scorecard.records"

local name, set, named, known = arg[1], arg[2], {}, {}
assert(scorecard.SETS[set], "usage: record.lua NAME quick|large [KIND...]")
for _, kind in ipairs(scorecard.kinds) do
  known[kind.name] = true
end
for i = 3, #arg do
  named[arg[i]] = assert(known[arg[i]], "there is no kind '" .. arg[i] .. "'")
end

local record = records.read(name, set)
for _, kind in ipairs(scorecard.kinds) do
  if named[kind.name] or not arg[3] and not (record[kind.name] or {}).why_none then
    record[kind.name] = scorecard.score(kind, scorecard.SETS[set])
    print(records.row(kind, record[kind.name]))
    records.write(name, set, record)
  end
end
