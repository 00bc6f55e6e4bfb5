-- Routes: beside Detour, under loads, and in a hunt.
local courses = require "bench.courses"

return function(options)
  require "bench.route_times"(options.courses or options.smoke and courses.made(64, 10) or courses.made(512, 200))
  require "bench.route_stress"(options.smoke)
  require "bench.hunts"(options.smoke)
end
