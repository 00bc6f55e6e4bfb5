-- Drives a window under X with real keys and a real mouse, and waits for what it shows or writes.
local assert, files = require "luassert", require "support.files"

-- `title` is a pattern for xdotool, and `folder` gives the folder of the running test.
return function(title, folder)
  local desktop = {}

  function desktop.wait_for(name, pattern)
    local deadline, text = host.now() + 60, ""
    while host.now() < deadline do
      text = files.read(folder() .. "/" .. name) or ""
      if text:find(pattern) then return text:match(pattern) end
      host.sleep(0.02)
    end
    error(("%s never matched %s: %s\n%s"):format(name, pattern, text, files.read(folder() .. "/errors")))
  end

  function desktop.wait_until(what, test)
    local deadline = host.now() + 60
    while not test() do
      assert(host.now() < deadline, "never saw " .. what)
    end
  end

  function desktop.drive(command) assert.equal(0, (files.shell("xdotool " .. command))) end

  function desktop.move(x, y) desktop.drive(("search --name '%s' mousemove --window %%1 %d %d"):format(title, x, y)) end

  -- How many pixels of a color there are in a part of the window.
  function desktop.pixels(left, top, width, height, color)
    local command =
      [[import -silent -window "$(xdotool search --name '%s')" -crop %dx%d+%d+%d -depth 8 ppm:- | ppmhist -noheader]]
    local counts = select(2, files.shell(command:format(title, width, height, left, top)))
    return tonumber(counts:match(color:gsub(" ", "%%s+") .. "%s+%d+%s+(%d+)") or 0)
  end

  return desktop
end
