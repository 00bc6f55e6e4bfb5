-- Timing. Every figure is nanoseconds per mover and tick.
local files, workloads = require "support.files", require "bench.workloads"
local measure = { rounds = 5 }

function measure.progress(text)
  if measure.on_terminal then io.stderr:write("\r\27[K", text) end
end

-- Small worlds are built many times over, so that each sample is long enough to time.
function measure.steer(name, n, def)
  return function()
    local seconds, count = 0, 0
    repeat
      local tick, ticks = workloads[name](n, def)
      if n >= 1000 then collectgarbage() end
      local began = host.now()
      for _ = 1, ticks do
        tick()
      end
      seconds, count = seconds + host.now() - began, count + ticks * n
    until seconds > 0.02
    return seconds * 1e9 / count
  end
end

function measure.numbers(command)
  local status, output, errors = files.shell(command)
  assert(status == 0, command .. " failed: " .. errors)
  local numbers = {}
  for word in output:gmatch "%S+" do
    numbers[#numbers + 1] = tonumber(word) or math.huge
  end
  return numbers
end

function measure.command(command)
  return function() return measure.numbers(command)[1] end
end

function measure.median(values)
  table.sort(values)
  return values[math.ceil(#values / 2)]
end

-- Takes turns between the runners, so that a busy spell on the machine hits them all.
function measure.interleaved(runners, rounds)
  local samples, medians = {}, {}
  rounds = math.min(rounds or measure.rounds, measure.rounds)
  for round = 1, rounds do
    for i, runner in ipairs(runners) do
      measure.progress(("%s, round %d of %d"):format(runner[1], round, rounds))
      samples[i] = samples[i] or {}
      if runner[2] then table.insert(samples[i], runner[2]()) end
    end
  end
  measure.progress ""
  for i, runner in ipairs(runners) do
    medians[runner[1]] = measure.median(samples[i])
  end
  return medians
end

return measure
