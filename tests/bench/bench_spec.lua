-- The benchmark's own workings. The other commits here are stand-ins, whose build copies a file: nothing is compiled.
local files, commit, measure = require "support.files", require "bench.commit", require "bench.measure"
local quoted = files.quoted

local function sh(command)
  local status, output, errors = files.shell(command)
  assert(status == 0, errors)
  return output
end

local function has(text, part) assert(text:find(part, 1, true), text) end

describe("the estimator", function()
  it("takes the least time of each tick, and leaves out a program that fails", function()
    measure.with({}, function()
      local flag = quoted(measure.scratch "ran")
      local uneven = ("test -e %s && echo movers=1000 5 2 9 || echo movers=1000 1 7 3; touch %s"):format(flag, flag)
      local costs, failures = measure.costs {
        { "uneven", uneven },
        { "typical", "echo movers=1000 by_median=1 1 2 9" },
        { "absent", false },
        { "broken", "echo no such call >&2; false", may_fail = true },
      }
      assert.same({ 1, 2, 3 }, { table.unpack(costs.uneven) })
      assert.same({ 2000, 3, 2000 }, { costs.uneven.ns, costs.uneven.slowest, costs.typical.ns })
      assert.same({ broken = "no such call" }, failures)
      assert.is_nil(costs.absent or costs.broken)
    end)
  end)

  it("times the same world with a shortcut as without", function()
    local folder = files.folder()
    finally(function() files.remove_folder(folder) end)
    for name, workload in pairs {
      horde = require("bench.games").horde,
      dungeon = require("bench.games").dungeon,
      resting = require("bench.workloads").resting_in_packs,
    } do
      local function hash(shortcut) return select(3, workload(200, nil, shortcut)):hash() end
      local plain = hash(folder .. "/" .. name)
      assert(files.read(folder .. "/" .. name))
      assert.equal(plain, hash(folder .. "/" .. name))
    end
  end)
end)

describe("the command line", function()
  local options = require "bench.options"

  it("keeps an option's value apart from the sections", function()
    local read = options { "--against", "scenes", "plaza", "--rounds", "3" }
    assert.same({ "scenes", { "plaza" }, 3 }, { read.against, read.sections, read.rounds })
  end)

  it("says what is wrong", function()
    for why, words in pairs {
      ["--against needs a commit"] = { "--against" },
      ["needs a commit"] = { "--against", "--smoke" },
      ["no section 'routes' with --against"] = { "--against", "HEAD", "routes" },
      ["no section 'gmes'"] = { "gmes" },
      ["no option '--fast'"] = { "--fast" },
      ["--rounds needs"] = { "--rounds", "0" },
      ["--chart needs"] = { "--chart", "own" },
    } do
      has(select(2, options(words)), why)
    end
  end)
end)

describe("another commit", function()
  local folder, root, builds
  local function git(words)
    return sh(("git -C %s -c user.name=t -c user.email=t@example.com %s"):format(quoted(root), words))
  end

  local function add_commit(message, build_command)
    local project = "cmake_minimum_required(VERSION 3.16)\nproject(steer NONE)\nadd_custom_target(steer_module %s)\n"
    files.write(root .. "/CMakeLists.txt", project:format(build_command))
    git "add ."
    git("commit -q --no-gpg-sign --no-verify -m " .. quoted(message))
  end

  local function set_build_type(name)
    files.write(builds .. "/CMakeCache.txt", "\nCMAKE_BUILD_TYPE:STRING=" .. name .. "\n")
  end

  before_each(function()
    folder = files.folder()
    root, builds = folder .. "/it's $here", folder .. "/the builds"
    sh(("mkdir %s %s"):format(quoted(root), quoted(builds)))
    set_build_type "Release"
    git "init -q"
    add_commit("Works", "echo ${CMAKE_BUILD_TYPE} >steer.so")
  end)
  after_each(function() files.remove_folder(folder) end)

  it("is built once for each build type, with the checkout left as it was", function()
    files.write(root .. "/CMakeLists.txt", "an edit under way")
    local function checkout() return sh(("find %s -type f -exec cksum {} + | sort"):format(quoted(root))) end
    local before, built = checkout(), assert(commit.built(":/Works", root, builds))
    assert.equal(git "rev-parse HEAD", built.hash .. "\n")
    assert.equal("Release\n", files.read(built.module))
    files.write(built.module, "kept")
    assert.equal("kept", files.read(commit.built("HEAD", root, builds).module))
    set_build_type "Debug"
    assert.equal("Debug\n", files.read(commit.built("HEAD", root, builds).module))
    assert.equal(before, checkout())
  end)

  it("is refused with the reason", function()
    local function why(name, where) return select(2, commit.built(name, where or root, builds)) end
    local mark = folder .. "/mark"
    for _, name in ipairs {
      "nowhere",
      "$(touch " .. mark .. ")",
      "'; touch " .. mark .. "; '",
      "-h",
      "%s",
      "HEAD^{tree}",
      "^HEAD",
    } do
      has(why(name), "no commit '" .. name .. "'")
    end
    assert.is_nil(files.read(mark))
    has(why("HEAD", builds), "needs a git checkout")
    add_commit("Breaks", "false")
    assert(files.read(why("HEAD"):match "does not build; see (.*)"))
    has(why "HEAD", "does not build")
  end)
end)

describe("the comparison", function()
  local function printed(name, hash, module)
    local lines, plain = {}, print
    rawset(_G, "print", function(line) lines[#lines + 1] = line end)
    local options = { n = 200, rounds = 1, commit = { hash = hash, module = module or host.build .. "/steer.so" } }
    local ok, why = pcall(measure.with, options, function() require "bench.against"(options, name) end)
    rawset(_G, "print", plain)
    assert(ok, why)
    return table.concat(lines, "\n")
  end

  it("has targets only for the commit that they are against", function()
    local judged = printed("games", "eb60411")
    assert.equal(10, select(2, judged:gsub("× | at least", "")))
    has(judged, "on LuaJIT | skipped")
    assert.falsy(printed("flock", "1234567"):find "at least")
  end)

  it(
    "loads the other module, and skips what it cannot run",
    function() has(printed("flock", "1234567", "tests/no-such-module.so"), "| flock | skipped: tests/no-such-module.so") end
  )
end)
