local files = require "support.files"

describe("the C reference", function()
  local page = files.read "docs/c.md"
  local headers = files.read "src/include/steer.h" .. files.read "bindings/include/steer_lua.h"
  local code = headers:gsub("/%*.-%*/", "")

  it("has a row for every function of the headers, and for no other", function()
    local declared, listed = {}, {}
    for before, name in code:gmatch "\n(%a[%w_ *]-)([%w_]+)%(" do
      declared[name] = not before:find "^typedef" or nil
    end
    for cell in page:gmatch "\n| (`[^|]*)|" do
      for name in cell:gmatch "`([%w_]+)`" do
        listed[name] = true
      end
    end
    assert.is_true(declared.steer_world_create)
    assert.same(declared, listed)
  end)

  it("names nothing that the headers lack", function()
    for _, prefix in ipairs { "steer_", "STEER_" } do
      for name in page:gmatch("%f[%w_](" .. prefix .. "[%w_]+)") do
        assert(name == "steer_lua" or code:find("%f[%w_]" .. name .. "%f[^%w_]"), name)
      end
    end
  end)
end)
