function love.conf(config)
  config.window.width, config.window.height, config.window.vsync, config.modules.audio = 800, 450, 0, false
end

function love.errorhandler(message)
  print(debug.traceback(message))
  os.exit(1)
end
