-- Writes seeded random functions for steer.behavior, with branches, loops, sums, built-in behaviors and effects.
--
-- Each comes in two texts. One is plain. The other is the same, but tells `edge` how near it came to each jump, as a
-- Group's floats may fall on the other side of one.
local motion = require "support.motion"

-- The LuaJIT of March 2022 now and then compiles the writer wrongly, so that one seed gives two functions.
if jit then jit.off(true, true) end

local function writer(seed, watches_edges)
  local random, names, lines = motion.generator(seed * 9973), 0, {}
  local function whole(low, high) return low + math.floor(random() * (high - low + 1)) end
  local function pick(list) return list[whole(1, #list)] end
  local function fresh()
    names = names + 1
    return "v" .. names
  end
  local function within(scope, changes)
    local inner = { numbers = {}, vecs = {}, booleans = {} }
    for kind, list in pairs(inner) do
      for i, name in ipairs(scope[kind]) do
        list[i] = name
      end
    end
    for key, value in pairs(changes or {}) do
      inner[key] = value
    end
    return setmetatable(inner, { __index = scope })
  end

  local FORMS, write = {}, nil
  -- In a form, N is a number, V a Vec, B a boolean, M a mover and K a constant. What is in [[ ]] is by a jump.
  function write(kind, scope, depth)
    if kind == "K" then return ("%.2f"):format(random() * 4 - 2) end
    if kind == "M" then return pick(scope.other and { "me", "other", "other", "hero" } or { "me", "me", "hero" }) end
    local forms = FORMS[kind]
    local named = scope[forms.named]
    if depth <= 0 and #named > 0 and random() < 0.6 then return pick(named) end
    local form = pick(depth <= 0 and forms.leaves or not scope.other and random() < 0.2 and forms.whole or forms.inner)
    form = watches_edges and form:gsub("%[%[", "edge("):gsub("%]%]", ")") or form:gsub("%[%[", "("):gsub("%]%]", ")")
    return "("
      .. form:gsub("%f[%w_](%u)%f[^%w_]", function(part)
        if part == "F" or part == "G" then return FORMS.sum_function(scope, part == "F" and "N" or "V") end
        return write(part, scope, depth - 1)
      end)
      .. ")"
  end

  FORMS.N = {
    named = "numbers",
    leaves = { "K", "M.x / 100", "M.fear", "M.kind", "M.radius / 4", "M.speed / 50", "gain", "TUNING.pull", "M.id % 3" },
    inner = {
      "N + N",
      "N - N",
      "N * steer.clamp(N, -1, 1)",
      "N / (1 + steer.abs(N))",
      "-N",
      "2 - N",
      "steer.min(N, N, 3)",
      "math.max(N, N)",
      "steer.sqrt(1 + steer.abs(N))",
      "steer.sin(N)",
      "math.cos(N)",
      "steer.exp(steer.clamp(N, -3, 1))",
      "math.log(1 + math.abs(N))",
      "steer.lerp(N, N, 0.3)",
      "steer.atan2(N, 1 + steer.abs(N))",
      "steer.clamp(N, -2, 2) ^ 2",
      "(1 + steer.abs(steer.sin(N))) ^ steer.sin(N)",
      "V.x",
      "V:length()",
      "V:dot(V:limit(1))",
      "V:cross(V:limit(1))",
      "B and N or N",
      "WEIGHTS[M.kind]",
      "TABLE[me.kind][M.kind]",
      "soften(N)",
      "select(2, V:unpack())",
    },
    whole = {
      "me:total(40, F) / 4",
      "me:total(20 + me.radius * 4, F, { among = 'red' }) / 2",
      "me:total(30 + 10 * (me.kind + steer.floor(me:total(25, function() return 0.5 end)) % 2), F) / 4",
      "me:total(50, F, { fov = 2 }) / 4",
    },
  }
  FORMS.V = {
    named = "vecs",
    leaves = {
      "steer.vec(K, K)",
      "M.velocity / 50",
      "M.home / 100",
      "me:offset(M) / 100",
      "wind",
      "me:offset { 30, 40 } / 99",
    },
    inner = {
      "V + V",
      "V - V",
      "V * steer.clamp(N, -2, 2)",
      "steer.sin(N) * V",
      "V / (1 + steer.abs(N))",
      "-V",
      "V:perp()",
      "V:limit(1)",
      "V:rotate(N)",
      "V:lerp(V, 0.25)",
      "steer.vec(N, N)",
      "V + { N, 1 }",
      "(V:limit(1) + { 2, 0 }):unit()",
      "B and V or V",
      "me:flee(hero, 120) / 480",
      "me:match_velocity(V * 30) / 480",
    },
    whole = {
      "me:sum(40, G) / 4",
      "me:sum(35, G, { among = { 'red', 'blue' } }) / 4",
      "me:seek(V:limit(1) * 40 + { 400, 300 }) / 480",
      "me:arrive(hero, 50 + 10 * steer.sin(N)) / 480",
      "me:pursue(me:nearest 'red' or hero) / 480",
      "me:evade(hero, 90) / 480",
      "me:seek 'blue' / 480",
      "me:flee(B and 'red' or 'blue', 60) / 480",
      "me:pursue { 'red', 'blue' } / 480",
      "me:interpose(hero, { 10, 20 }) / 480",
      "me:wander { rate = 2 + steer.sin(N) } / 480",
      "me:separate(30) / 480",
      "me:prioritize(V * 100, me:brake()) / 480",
      "me:when('red', V, V)",
      "inner(me, V) / 480",
    },
  }
  FORMS.B = {
    named = "booleans",
    leaves = { "M:is 'red'", "M.kind == 1", "M.kind ~= 2", "M.wheeled", "M.fear > 0.3", "M == hero", "gain > 1" },
    inner = { "[[N - N]] < 0", "[[N - K]] >= 0", "0 < [[N]]", "not B", "B and B", "B or B", "B == B" },
    whole = { "me:nearest('blue', 40) ~= nil", "me:sees(hero, { range = 100 })", "[[me:random() - 0.5]] < 0" },
  }

  local function block(scope, depth, result)
    local text = {}
    for _ = 1, whole(1, depth + 2) do
      local choice, name = whole(1, depth > 0 and 13 or 7), fresh()
      if choice <= 3 then
        local kind = ({ "N", "V", "B" })[choice]
        text[#text + 1] = ("local %s = %s"):format(name, write(kind, scope, 2))
        table.insert(scope[FORMS[kind].named], name)
      elseif choice <= 5 then
        local kind = choice == 4 and "N" or "V"
        local own = pick(scope[FORMS[kind].named])
        if own and own:find "^v" and tonumber(own:sub(2)) > (scope.first_name or 0) then
          text[#text + 1] = ("%s = %s%s"):format(own, write(kind, scope, 2), kind == "V" and ":limit(3)" or " * 0.5")
        end
      elseif choice <= 7 and not scope.other then
        local effects = { "me.energy = " .. write("N", scope, 2), "me.home = " .. write("V", scope, 1) .. " * 50" }
        effects[3], effects[4], effects[5] = "me:tag 'red'", "me:untag { 'red', 'blue' }", "me:tag 'new'"
        effects[6] = "me.energy = me.energy + 1"
        text[#text + 1] = pick(effects)
      elseif choice > 7 and choice <= 10 then
        local branch = ("if %s then\n%s\n"):format(write("B", scope, 2), block(within(scope), depth - 1, result))
        if choice > 8 then
          branch = ("%selseif %s then\n%s\n"):format(branch, write("B", scope, 1), block(within(scope), 0, result))
        end
        text[#text + 1] = branch
          .. (choice > 9 and "else\n" .. block(within(scope), depth - 1, result) or "")
          .. "\nend"
      elseif choice > 10 then
        local inner = within(scope)
        local head = ({
          "for %s = 1, 2 do",
          "for _, %s in ipairs(WEIGHTS) do",
          "local %s = 0 while %s < 2 do %s = %s + 1",
        })[choice - 10]
        table.insert(inner.numbers, "(" .. name .. ")")
        local leave = ("if %s then break end"):format(write("B", inner, 1))
        text[#text + 1] = ("%s\n%s\n%s\nend"):format(head:gsub("%%s", name), leave, block(inner, depth - 1, result))
      end
    end
    if random() < 0.25 then text[#text + 1] = "do return " .. (random() < 0.2 and "nil" or result(scope)) .. " end" end
    return table.concat(text, ";\n")
  end

  function FORMS.sum_function(scope, kind)
    local inner = within(scope, { other = true, first_name = names })
    table.insert(inner.numbers, "(distance / 40)")
    table.insert(inner.vecs, "(offset / 40)")
    local function result(at) return write(kind, at, 2) end
    return ("function(other, offset, distance)\n%s\nreturn %s\nend"):format(block(inner, 1, result), result(inner))
  end

  local scope = { numbers = {}, vecs = {}, booleans = {} }
  local function result(at) return write("V", at, 3) .. " * 100" end
  lines[1] = [[
local steer, edge = ...
local TUNING, WEIGHTS, TABLE = { pull = 0.7 }, { 0.5, -1, 2 }, { { 1, 2, 3 }, { -1, 0, 0.5 }, { 2, 1, -2 } }
local function soften(x) if x > 1 then return 1 + (x - 1) / 4 end return x end
local inner = steer.behavior("inner", function(me, push) if me.kind ~= 3 then return push * 300 end end)
return function(me, hero, gain, wind)]]
  lines[2] = block(scope, 2, result)
  lines[3] = "return " .. result(scope) .. "\nend"
  return table.concat(lines, "\n")
end

return function(seed) return writer(seed, false), writer(seed, true) end
