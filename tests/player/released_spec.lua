local checks, files = require "support.checks", require "support.files"
local quoted = files.quoted

for _, release in ipairs(require "support.releases") do
  describe("the player, for release " .. release:match "[^/]*$", function()
    local folder
    before_each(function() folder = files.folder() end)
    after_each(function() files.remove_folder(folder) end)

    local function play(arguments, wanted, environment)
      local command = "cd %s && env -u DISPLAY -u WAYLAND_DISPLAY %s %s %s"
      local status, output, errors =
        files.shell(command:format(quoted(folder), environment or "", quoted(host.build .. "/steer"), arguments))
      assert.equal(wanted or 0, status, errors)
      return output
    end

    local scenes = files.list(quoted(release) .. "/scripts/*.lua")
    assert(scenes[1], "there are no scenes in " .. release)
    for _, path in ipairs(scenes) do
      local name = path:match "([^/]*)%.lua$"
      local flags = " --headless --time-limit 60 --size 320x180 --ticks " .. (name == "swarm" and 2 or 60)
      it("plays " .. name .. ", left alone and with input", function()
        play(quoted(path) .. flags)
        play(quoted(release .. "/../../support/with_input.lua") .. flags, 0, "SCENE=" .. quoted(path))
      end)
    end

    it("keeps every name of draw and input", function()
      local output = play(quoted(release .. "/drawing.lua") .. " --headless --ticks 1")
      checks.contains(output, "every name works")
    end)

    for _, call in ipairs(dofile(release .. "/flags.lua")) do
      it("takes " .. call[1], function()
        local output = play(call[1], call.status, call.environment)
        assert.matches(call.shows, call.file and assert(files.read(folder .. "/" .. call.file)) or output)
      end)
    end
  end)
end
