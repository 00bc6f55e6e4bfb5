-- Runs the sections that the command line asks for. Each prints Markdown tables; options.lua has the usage.
local steer, measure = require "steer", require "bench.measure"

local function refuse(why)
  io.stderr:write("bench: ", why, "\n")
  os.exit(2)
end

local options, why_not = require "bench.options"(arg)
if not options then refuse(why_not) end
if options.help then return print(options.help) end
if options.against then
  options.commit, why_not = require("bench.commit").built(options.against, ".", host.build)
  if not options.commit then refuse(why_not) end
end

measure.with(options, function()
  local simd = steer.world():stats().simd
  print(("Steer %s on %s, %d movers; ns are for each mover and tick."):format(steer.version, simd, options.n))
  for _, name in ipairs(options.sections) do
    if options.commit then
      require "bench.against"(options, name)
    else
      require("bench.sections." .. name)(options)
    end
    io.stdout:flush()
  end
end)
