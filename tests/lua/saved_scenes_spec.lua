local steer, files, playthrough = require "steer", require "support.files", require "support.playthrough"

describe("a bundled scene", function()
  for _, path in ipairs(files.list "scripts/*.lua examples/love/herd.lua") do
    it("goes on alike from a saved game: " .. path, function()
      local live, tick, start, bytes, hash = steer.live(path), 0, nil, nil, nil
      local is_huge = live:stats().movers > 10000
      for _, last in ipairs(is_huge and { 1, 4 } or { 6, 13, 67, 150 }) do
        local fresh = steer.live(path, { world = { seed = 99 } })
        start, bytes = tick + 1, live:save()
        hash, tick = playthrough(live, start, last), last
        assert(fresh:load(bytes))
        assert.equal(hash, playthrough(fresh, start, last))
      end

      local folder = files.folder()
      finally(function() files.remove_folder(folder) end)
      local script = ([[
        local live = require("steer").live %q
        assert(live:load(require("support.files").read %q))
        io.write(require "support.playthrough"(live, %d, %d))
      ]]):format(path, files.write(folder .. "/game.save", bytes), start, tick)
      local command = files.quoted(host.build .. "/tests/lua_host")
        .. " "
        .. files.write(folder .. "/go_on.lua", script)
      assert.same({ 0, hash, "" }, { files.shell(command) })
    end)
  end
end)
