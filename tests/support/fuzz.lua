-- Random calls through the whole interface, with good and bad values.
-- Long runs: build/tests/lua_host tests/fuzz_calls.lua SECONDS
local steer, motion = require "steer", require "support.motion"
local maps = require "support.maps"
local unpack = table.unpack or unpack

local NUMBERS = {
  0,
  -0.0,
  1,
  -1,
  0.5,
  1 / 60,
  3,
  8,
  40,
  100,
  1e-6,
  1e-9,
  1e-30,
  1e-320,
  3600,
  1e6,
  1e9,
  -1e9,
  1e12,
  1e300,
  1 / 0,
  -1 / 0,
  0 / 0,
}
local WORDS =
  { "wrap", "solid", "open", "stop", "brake", "line", "circle", "grid", "wedge", "off", "%s%n", "", "STEERSNP" }
local OPTIONS = {
  "among",
  "fov",
  "range",
  "horizon",
  "style",
  "ahead",
  "behind",
  "sight",
  "separation",
  "rate",
  "distance",
  "radius",
  "loop",
  "cell",
  "clearance",
  "tags",
  "ignores",
  "within",
  "arrive",
  "formation",
  "spacing",
  "costs",
}
-- Those that a call is more likely to be given.
local OWN_OPTIONS = {
  area = { "solid", "speed", "cost", "cost", "tags" },
  link = { "time", "cost", "one_way", "needs", "capacity", "open" },
  go_to = { "within", "within", "beyond", "sight", "clearance", "arrive", "formation" },
  route = { "radius", "ignores", "costs", "tags" },
  field = { "clearance", "ignores", "costs", "tags" },
  scatter = { "near", "near", "within", "radius", "ignores" },
}
local SETTINGS = {
  "fear",
  "position",
  "x",
  "velocity",
  "heading",
  "max_speed",
  "max_force",
  "mass",
  "radius",
  "reaction_time",
  "max_turn_rate",
  "wheeled",
  "solid",
  "pinned",
  "target",
  "pushable",
  "priority",
  "tags",
  "ignores",
  "costs",
}
local SWITCHES = {}
for name in ("wheeled solid pinned pushable loop arrive one_way open"):gmatch "%S+" do
  SWITCHES[name] = true
end
local KINDS = {
  position = "P",
  velocity = "P",
  near = "P",
  target = "B",
  among = "Y",
  tags = "T",
  ignores = "T",
  needs = "T",
  style = "W",
  formation = "W",
  costs = "K",
}

-- What each call wants, so that most get past their checks: Number, Point, Force, Def, Options, List of
-- points, Mover, Group, patH, fiEld, Array, Word, Snapshot, Tags, among (Y), tile map (Z), Index, tile Value, eXported fields,
-- goal (B), declarations (C), a fUnction, costs (K), a threat (Q), the name of a type (J); and options for an area,
-- a link, go_to, a route, a field and a scatter.
local SIGNATURES = {
  seek = "Q",
  flee = "QN",
  arrive = "QN",
  pursue = "QN",
  evade = "QN",
  wander = "O",
  separate = "NO",
  align = "NO",
  cohere = "NO",
  avoid_obstacles = "N",
  avoid_movers = "O",
  follow_leader = "MO",
  queue = "FO",
  follow_path = "H",
  follow_flow = "EO",
  go_to = "Bg",
  route = "PPr",
  keep_offset = "MP",
  keep_formation = "MWN",
  hide = "Q",
  escape = "QN",
  link = "PPl",
  ground = "P",
  random_point = "s",
  interpose = "MP",
  match_velocity = "P",
  contain = "N",
  first = "FF",
  prioritize = "FFF",
  steer = "FN",
  update = "N",
  face = "P",
  set = "D",
  add = "D",
  adopt = "M",
  mover = "D",
  group = "D",
  near = "PNY",
  nearest = "PYN",
  circle = "PNa",
  box = "NNNNa",
  wall = "PPO",
  polygon = "La",
  path = "LO",
  flow_field = "Bf",
  raycast = "PPO",
  move = "P",
  sample = "P",
  watch = "M",
  restore = "S",
  export = "AX",
  import = "A",
  take_forces = "AN",
  take_force = "N",
  random = "NN",
  find = "NJ",
  when = "TFF",
  tag = "T",
  untag = "T",
  is = "T",
  push = "P",
  sweep = "PPNYO",
  touching = "Y",
  sees = "PO",
  tiles = "Z",
  get = "II",
  kind = "II",
  center = "II",
  fill = "IIIIV",
  locate = "P",
  variables = "C",
  offset = "P",
  on = "T",
  sum = "NUO",
  total = "NUO",
}

local OWN = steer.behavior("own", function(me, force, point, number, among)
  me.fear = me:total(number, function(other) return other.fear / number end, { among = among })
  if me.fear > 1 then
    me:face(point)
  else
    me:tag "a"
  end
  local other = me:nearest(among, me.fear)
  if other and other:sees(point) then return me:go_to(point) * number end
  return force + me:arrive(point, me:random() * number)
end)

local function sorted_keys(value)
  local names = {}
  for name in pairs(getmetatable(value).keys) do
    names[#names + 1] = name
  end
  table.sort(names)
  return names
end

local function new_values(random, world, pool)
  local function any(list) return list[math.floor(random(0, #list)) + 1] end
  local make, tame = {}, random() < 0.5
  local function of(kind) return any(pool[kind]) end
  local function filled(keys, most)
    local def = {}
    for _ = 1, math.floor(random(0, most)) do
      local key = any(keys)
      if SWITCHES[key] or (key == "sight" and keys == OWN_OPTIONS.go_to) then
        def[key] = random() < 0.7
      else
        def[key] = make[KINDS[key] or "N"]()
      end
    end
    return def
  end
  function make.N() return random() < (tame and 0.97 or 0.6) and random() ^ 3 * 60 or any(NUMBERS) end
  function make.P() return random() < 0.2 and of "Mover" or { make.N(), make.N() } end
  function make.Q() return any { make.P(), make.P(), of "Mover", of "Group", make.T() } end
  function make.B()
    return any { make.P(), make.P(), of "Obstacle", { make.P(), of "Obstacle" }, make.Q(), { make.Q(), make.Q() } }
  end
  function make.J() return any { "Mover", "Group", "Obstacle", "Tiles", "Path", "FlowField", "Link", "Vec", any(WORDS) } end
  function make.K()
    return { [any { "a", "b", "c", any(WORDS) }] = make.N(), b = random() < 0.3 and random(0.1, 1) or nil }
  end
  for name, keys in pairs(OWN_OPTIONS) do
    make[name:sub(1, 1)] = function() return random() < 0.2 and make.O() or filled(keys, 3) end
  end
  function make.F() return random() < 0.7 and of "Mix" or of "Vec" end
  function make.O() return filled(OPTIONS, 1.7) end
  function make.W() return random() < 0.2 and make.L() or any(WORDS) end
  function make.S() return random() < 0.5 and world:save() or of "string" end
  function make.A() return random() < 0.5 and {} or make.L() end
  function make.D()
    local def = filled(SETTINGS, 6)
    if random() < 0.3 then def.count = random() < 0.8 and math.floor(random() ^ 4 * 400) or any { -1, 0.5, 1e12 } end
    return def
  end
  function make.T()
    local name = random() < 0.9 and any { "a", "b", "c" }
      or random() < 0.8 and "tag " .. math.floor(random(0, 60))
      or any(WORDS)
    return random() < 0.7 and name or { name, random() < 0.9 and "a" or make.N() }
  end
  function make.Y() return any { make.G(), make.T(), { make.G(), "b", make.G() } } end
  function make.C() return { fear = make.N(), [any(WORDS)] = any { make.N(), make.P() } } end
  function make.U()
    local result = any { make.N(), make.P(), false }
    return function() return result end
  end
  function make.I() return random() < 0.9 and math.floor(random(1, 5)) or make.N() end
  function make.V() return any { "#", ".", "~", "=", 0, 1, make.N(), any(WORDS) } end
  function make.X() return { any { "id", "x", "speed" }, random() < 0.9 and "heading" or any(WORDS) } end
  function make.Z()
    local def = { cell = make.N(), origin = make.P(), rows = {} }
    for row = 1, make.I() % 9 == 1 and 1 or 6 do
      def.rows[row] = random() < 0.95 and any { "#..#~~", "..=", "######", ".#.#.#~" }
        or any { { 1, make.V() }, "\255" }
    end
    if random() < 0.2 then
      def.rows, def.data, def.columns = nil, { 1, 0, 0, 1, make.V(), 0 }, make.I()
    end
    def.legend = random() < 0.7
        and {
          ["#"] = { solid = true },
          ["="] = { solid = true, tags = make.T() },
          ["~"] = { speed = make.N(), tags = make.T() },
        }
      or nil
    return def
  end
  function make.L()
    local list = {}
    for i = 1, math.floor(random(0, 6)) do
      list[i] = make.P()
    end
    return list
  end
  for letter, kind in pairs { M = "Mover", G = "Group", H = "Path", E = "FlowField" } do
    make[letter] = function() return of(kind) end
  end
  function make.junk()
    return any {
      any(NUMBERS),
      any(WORDS),
      true,
      false,
      {},
      print,
      io.stdout,
      world,
      steer.world():mover(),
      of "Obstacle",
      of "Mix",
      of "Group",
      nil,
    }
  end
  return make, any
end

local function new_call(random, world, pool)
  local make, any = new_values(random, world, pool)
  local keys = {}
  return function()
    local kind = any {
      "World",
      "World",
      "Mover",
      "Mover",
      "Mover",
      "Group",
      "Group",
      "Group",
      "Group",
      "Obstacle",
      "Obstacle",
      "Link",
      "Path",
      "FlowField",
      "Tiles",
      "Vec",
      "Mix",
    }
    local self, other, number = any(pool[kind]), make.F(), make.N()
    if kind == "Mix" then
      return "arithmetic",
        any {
          function() return self + other end,
          function() return other - self end,
          function() return -self * number end,
          function() return self / number end,
        }
    end
    if kind == "Group" and random() < 0.1 then
      local point, among = make.P(), make.Y()
      return "own", function() return OWN(self, other, point, number, among) end
    end
    keys[kind] = keys[kind] or sorted_keys(self)
    local name = kind ~= "Vec"
        and random() < 0.25
        and any(kind == "World" and { "update", "group" } or { "steer", "steer", "update" })
      or any(keys[kind])
    local signature, arguments =
      kind == "Tiles" and name == "set" and "IIV" or SIGNATURES[name] or (kind == "Vec" and "PN" or ""), {}
    local count = #signature - (random() < 0.4 and 1 or 0)
    for i = 1, count do
      arguments[i] = make[random() < 0.04 and "junk" or signature:sub(i, i)]()
    end
    if type(getmetatable(self).keys[name]) ~= "number" then
      if name == "remove" and random() < 0.7 then
        return name, function() return tostring(self) end
      end
      if name == "flow_field" and type(arguments[2]) == "table" then
        arguments[2].cell = arguments[2].cell and any { 1e-9, 1e7, -1 }
      end
      return kind .. ":" .. name, function() return self[name](self, unpack(arguments, 1, count)) end, arguments
    end
    local value = make[random() < 0.5 and KINDS[name] or any { "N", "P", "T", "junk" }]()
    if SWITCHES[name] and random() < 0.7 then value = random() < 0.5 end
    return kind .. "." .. name, any { function() return self[name] end, function() self[name] = value end }, { value }
  end
end

-- Returns how many calls succeeded. A restore refuses any NaN, so loading a snapshot checks for those.
return function(seed, calls, log)
  local random = motion.generator(seed * 7919 + 13)
  local edges = ({ "open", "wrap", "solid" })[seed % 3 + 1]
  local world = steer.world {
    size = (edges ~= "open" or seed % 2 == 0) and { 100, seed % 5 == 0 and 1e9 or 60 } or nil,
    edges = edges,
  }
  world:variables { fear = 1 }
  local group = world:group { count = 20, solid = true, radius = 2 }
  local link = world:link({ 5, 50 }, { 90, 10 }, { time = 0.5, capacity = 2 })
  local pool = {
    World = { world },
    Group = { group },
    Mover = { group[1] },
    Mix = { group:wander(), group:go_to { 95, 5 } },
    Vec = { steer.vec(3, 4) },
    string = { world:save() },
    Obstacle = { world:circle({ 30, 30 }, 5), world:box(50, 10, 20, 30, { cost = 9, tags = "a" }) },
    Link = { link },
    Tiles = { world:tiles { cell = 7, rows = maps.noise(random, 6, 6, 0.2) } },
    Path = { world:path { { 0, 0 }, { 50, 9 } } },
    FlowField = { world:flow_field({ 9, 9 }, { cell = seed % 5 == 0 and 1e8 or 4 }) },
  }
  local next_call, succeeded = new_call(random, world, pool), 0
  for i = 1, calls do
    local name, call, arguments = next_call()
    if log then log(i, name, arguments) end
    local before = world:hash()
    local ok, result = pcall(call)
    local where = ("seed %d, call %d, %s: "):format(seed, i, name)
    if ok then
      local sound, why = pcall(steer.load, world:save())
      assert(sound, where .. tostring(why))
      assert(result == result or name:find "^Vec" or name == "Mover:total", where .. "NaN")
      local list = pool[steer.type(result) or name == "World:save" and "string"]
      if list then list[#list < 12 and #list + 1 or math.floor(random(1, 13))] = result end
      succeeded = succeeded + 1
    else
      assert(world:hash() == before, where .. "an error changed the world: " .. tostring(result))
      assert(
        not result:find "too large for a Vec"
          or name:find "^Vec"
          or name == "arithmetic"
          or name == "own"
          or name == "Mover:sum",
        where .. result
      )
    end
    if world:stats().movers > 1200 then world:restore(pool.string[1]) end
  end
  return succeeded
end
