function love.conf(config)
  config.window.title, config.window.width, config.window.height = "Herd", 1280, 720
  config.identity = "steer-herd"
  config.modules.audio, config.modules.joystick = false, false
end
