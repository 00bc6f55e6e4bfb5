-- After a change to motion that is meant, record the figures again: see tests/scorecard/record.lua.
local scorecard, records = require "scorecard", require "scorecard.records"
local current = records.read("current", "quick")

describe("crowds are no worse than recorded:", function()
  for _, kind in ipairs(scorecard.kinds) do
    it(kind.name, function()
      local recorded = assert(current[kind.name], "this kind has no record")
      local figures, worse = scorecard.score(kind, scorecard.SETS.quick), {}
      for _, measure in ipairs(scorecard.MEASURES) do
        local figure, was = figures[measure.key], recorded[measure.key]
        assert.equal(type(was), type(figure), measure.title)
        if figure and scorecard.is_worse(measure, figure, was, 0.05) then
          worse[#worse + 1] = ("%s went from %.3f to %.3f"):format(measure.title, was, figure)
        end
      end
      assert(#worse == 0, table.concat(worse, "; "))
    end)
  end
end)
