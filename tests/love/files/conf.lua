function love.conf(t)
  t.identity, t.appendidentity = "steer-files", os.getenv "KIND" == "appended"
  for name in pairs(t.modules) do
    t.modules[name] = false
  end
end

function love.errorhandler(message)
  print(message)
  os.exit(1)
end
