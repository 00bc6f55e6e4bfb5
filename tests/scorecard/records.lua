-- The recorded figures, in tests/fixtures/scorecard/NAME-SET.txt. A row is a kind, and its figures or why it has none.
local scorecard, files = require "scorecard", require "support.files"
local records = { RELEASES = { "15a82cd", "eb60411" } }

local function path_of(name, set) return ("tests/fixtures/scorecard/%s-%s.txt"):format(name, set) end

-- Returns the figures of each kind by its name.
function records.read(name, set)
  local record = {}
  for kind, rest in (files.read(path_of(name, set)) or ""):gmatch "([^\n:]+): *([^\n]*)" do
    record[kind] = { why_none = rest:match "^none, as (.*)" }
    for key, figure in rest:gmatch "(%S+)=(%S+)" do
      record[kind][key] = tonumber(figure)
    end
  end
  return record
end

function records.row(kind, figures)
  local cells = { ("%-20s"):format(kind.name .. ":"), figures.why_none and "none, as " .. figures.why_none }
  for _, measure in ipairs(scorecard.MEASURES) do
    local figure = figures[measure.key]
    cells[#cells + 1] = figure and (measure.sum and "%s=%.0f" or "%s=%.4f"):format(measure.key, figure)
  end
  return table.concat(cells, " ")
end

function records.write(name, set, record)
  local rows = {}
  for _, kind in ipairs(scorecard.kinds) do
    rows[#rows + 1] = record[kind.name] and records.row(kind, record[kind.name])
  end
  files.write(path_of(name, set), table.concat(rows, "\n") .. "\n")
end

-- The lower of the releases' figures, for each kind and measure.
function records.best(set)
  local best = {}
  for _, release in ipairs(records.RELEASES) do
    for kind, figures in pairs(records.read(release, set)) do
      best[kind] = best[kind] or {}
      for _, measure in ipairs(scorecard.MEASURES) do
        local figure, so_far = figures[measure.key], best[kind][measure.key]
        if figure then best[kind][measure.key] = math.min(figure, so_far or figure) end
      end
    end
  end
  return best
end

return records
