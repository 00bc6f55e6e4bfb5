-- Builds another commit's Lua module, in BUILD/against/HASH. Of the checkout it only reads.
local files = require "support.files"
local quoted = files.quoted
local commit = {}

-- What the other commit's build takes from today's.
local SHARED = {
  "CMAKE_C_COMPILER",
  "CMAKE_C_COMPILER_LAUNCHER",
  "CMAKE_C_FLAGS",
  "CMAKE_BUILD_TYPE",
  "STEER_LUA",
  "STEER_LUA_INCLUDE_DIR",
  "STEER_LUA_LIBRARY",
  "STEER_OPTIMIZE",
  "STEER_SANITIZE",
}

local function resolve(name, root)
  if files.shell("test -e " .. quoted(root .. "/.git")) ~= 0 then
    return nil, "--against needs a git checkout, and this copy of Steer is not one"
  end
  local function ask(question)
    local status, output, errors = files.shell(("git -C %s rev-parse %s"):format(quoted(root), question))
    return status == 0 and output:match "^(%w+)\n$", errors
  end
  local shallow, errors = ask "--is-shallow-repository"
  if not shallow then return nil, "--against needs git, which failed: " .. errors:gsub("\n$", "") end
  -- In two steps, since a suffix would change the meaning of a name such as :/text.
  local object = not name:find "^%-" and ask("--verify --quiet " .. quoted(name))
  local hash = object and ask("--verify --quiet " .. quoted(object .. "^{commit}"))
  if hash then return hash end
  local hint = shallow == "true" and "; it is a shallow clone, and git fetch --unshallow gets the rest" or ""
  return nil, ("no commit '%s' in this checkout%s"):format(name, hint)
end

-- Under another name until it is whole, so that an interrupted run leaves nothing to trust.
local function export(hash, root, source)
  local script = [[
    test -d "$source" && exit
    rm -rf "$source.part" && mkdir -p "$source.part" && git -C "$root" archive -o "$source.tar" %s &&
      tar -xf "$source.tar" -C "$source.part" && rm "$source.tar" && mv "$source.part" "$source"]]
  local status, _, errors =
    files.shell(("root=%s source=%s\n"):format(quoted(root), quoted(source)) .. script:format(hash))
  return status == 0, errors
end

local function options_of(build)
  local cache, options = assert(files.read(build .. "/CMakeCache.txt")), { "-DSTEER_PLAYER=OFF -DSTEER_TESTS=OFF" }
  for _, name in ipairs(SHARED) do
    local value = cache:match("\n" .. name .. ":%u+=([^\n]*)")
    if value then options[#options + 1] = quoted("-D" .. name .. "=" .. value) end
  end
  return table.concat(options, " ")
end

-- Builds `source` in `folder` as `todays` was built, and returns the module's path.
local function build(source, folder, todays)
  local options, module, stamp, log = options_of(todays), folder .. "/steer.so", folder .. "/options", folder .. ".log"
  if files.read(stamp) == options and files.read(module) then return module end
  io.stderr:write("Building in ", folder, " ...\n")
  local script = [[
    rm -rf "$folder" && cmake -S %s -B "$folder" %s &&
      cmake --build "$folder" -j "$(getconf _NPROCESSORS_ONLN)" --target steer_module && test -f "$folder/steer.so"]]
  local status = files.shell(
    ("folder=%s\n{ %s; } >%s 2>&1"):format(quoted(folder), script:format(quoted(source), options), quoted(log))
  )
  if status ~= 0 then return nil, log end
  files.write(stamp, options)
  return module
end

-- Returns { hash, module, luajit_module }, or nil and why not. It has a module for LuaJIT only if today's `builds` do.
function commit.built(name, root, builds)
  local hash, why_not = resolve(name, root)
  if not hash then return nil, why_not end
  local folder, short = builds .. "/against/" .. hash, hash:sub(1, 7)
  local source = folder .. "/source"
  local exported, errors = export(hash, root, source)
  if not exported then return nil, ("commit %s could not be copied to %s: %s"):format(short, source, errors) end
  local module, log = build(source, folder .. "/lua", builds)
  if not module then return nil, ("commit %s does not build; see %s"):format(short, log) end
  local luajit_module
  if files.read(builds .. "/luajit/steer.so") then
    luajit_module, log = build(source, folder .. "/luajit", builds .. "/luajit")
    if not luajit_module then io.stderr:write(("Commit %s does not build for LuaJIT; see %s\n"):format(short, log)) end
  end
  return { hash = hash, module = module, luajit_module = luajit_module }
end

return commit
