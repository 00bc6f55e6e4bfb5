-- Takes as many of the player's flags as its window's tests need.
local words = table.concat(arg, " ")

function love.conf(config)
  local width, height = words:match "%-%-size (%d+)x(%d+)"
  config.window.width, config.window.height, config.modules.audio = tonumber(width), tonumber(height), false
end

function love.errorhandler(message)
  io.stderr:write(debug.traceback(message), "\n")
  os.exit(1)
end
