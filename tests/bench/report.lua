-- Prints Markdown tables.
local report = {}

function report.heading(...)
  print("\n| " .. table.concat({ ... }, " | ") .. " |\n" .. ("|---"):rep(select("#", ...)) .. "|")
end

function report.row(...) print("| " .. table.concat({ ... }, " | ") .. " |") end
function report.shown(value) return (value >= 100 and "%.0f" or "%.3g"):format(value) end

-- Two cells: the value, and a target such as "at least 2×", marked if it is missed.
function report.judged(value, target)
  if not value then return "", "" end
  local bound = tonumber(target:match "[%d.]+")
  local met = target:find "^at most" and value <= bound or target:find "^at least" and value >= bound
  return report.shown(value) .. (target:match "×" or ""), target .. (met and "" or " (missed)")
end

-- The same two cells for a ratio, which need not have a target.
function report.ratio(value, target)
  if target then return report.judged(value, target) end
  return report.shown(value) .. "×", ""
end

return report
