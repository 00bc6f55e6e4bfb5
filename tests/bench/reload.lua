-- Saves the flock scene over and over under a running player, and prints the median and the longest
-- milliseconds until the new code has been on screen, which is when it is asked to draw again.
local files, measure = require "support.files", require "bench.measure"
local folder, delays = files.folder(), {}
local TELL = [[
local frames = 0
function scene.draw(world, _, draw)
  draw.world(world)
  frames = frames + 1
  if frames == 2 then io.open("shown-%d", "w"):close() end
end
return scene]]

for version = 0, 20 do
  files.write(folder .. "/s.lua", (files.read("scripts/flock.lua"):gsub("return scene", TELL:format(version))))
  local began = host.now()
  if version == 0 then
    files.shell(("cd %s; %s s.lua >/dev/null 2>&1 & echo $! >pid"):format(folder, files.quoted(host.build .. "/steer")))
  end
  while not files.read(folder .. "/shown-" .. version) do
    assert(host.now() - began < 30, "the player showed nothing")
    host.sleep(0.001)
  end
  delays[version] = (host.now() - began) * 1000
  host.sleep(0.1 + version * 0.003)
end
files.shell("kill $(cat " .. folder .. "/pid)")
files.remove_folder(folder)
print(measure.median(delays), math.max(table.unpack(delays)))
