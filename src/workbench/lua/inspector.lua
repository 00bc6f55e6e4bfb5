-- The picked mover's panel: its facts, and its graphs.
local part = ...
local hud, text, view, facts, named = part "hud", part "text", part "view", part "facts", part("colors").named

local PAD, MOST_LINES, CLEARANCE = hud.PAD, 8, 30
local is_low = false -- whether it keeps to the bottom of its space
local most_lines, last_mover = 0, nil -- it does not shrink for one mover, so that its buttons stay put

--- It goes to the other end of the space when its mover comes under it and the pointer is not.
---@param bench workbench.Bench
---@param tops table<boolean, number>
---@param width number
---@param height number
local function make_way(bench, tops, width, height)
  ---@param low boolean
  ---@param x number
  ---@param y number
  ---@return number points which are negative inside it
  local function gap(low, x, y) return math.max(x - PAD - width, tops[low] - y, y - tops[low] - height) end
  local mover, pointer = bench.mixer.mover, bench.pointer
  local x, y = view.to_points(mover)
  local in_use = pointer and gap(is_low, pointer[1], pointer[2]) < 0 and mover == last_mover
  local here, there = gap(is_low, x, y), gap(not is_low, x, y)
  if here < CLEARANCE and there > 0 and there > here + CLEARANCE / 2 and not in_use then is_low = not is_low end
end

---@param bench workbench.Bench
---@param from number how far up it may reach
---@param to number and down
---@return number below where the next panel can go
return function(bench, from, to)
  local mixer = bench.mixer --[[@as workbench.Mixer]]
  local width, graphs_height = mixer:size()
  local rows, title = {}, tostring(mixer.mover)
  for _, entries in ipairs(facts(bench.play.world, mixer.mover)) do
    hud.packed(entries, width, "  ", rows)
  end
  local lines = hud.wrapped(rows, width)
  for i = #lines, MOST_LINES + 1, -1 do
    lines[i], lines[MOST_LINES][1] = nil, ".."
  end
  most_lines = math.max(#lines, mixer.mover == last_mover and most_lines or 0)
  local open = hud.is_open("mover", 2 * hud.HEADER + most_lines * text.LINE <= to - from)
  local facts_height = hud.HEADER + (open and most_lines * text.LINE or 0)
  local graphs = open and hud.is_open("graphs", facts_height + hud.HEADER + graphs_height <= to - from)
  local height = facts_height + (open and hud.HEADER or 0) + (graphs and graphs_height + PAD / 2 or 0)
  if not open then width = math.min(text.width(title) + 4 * PAD, width) end

  local tops = { [false] = from, [true] = math.max(to - height - PAD / 2, from) }
  make_way(bench, tops, width, height)
  local top = tops[is_low]
  last_mover = mixer.mover
  hud.pane(PAD, top, width, height)
  hud.header("mover", open, title, PAD, top, width)
  if open then
    hud.lines(lines, top + hud.HEADER - 2)
    local heading = graphs and "3 s: ahead; sideways is dim" or "graphs"
    hud.header("graphs", graphs, heading, PAD, top + facts_height, width, named.gray)
  end
  if graphs then mixer:draw(top + facts_height + hud.HEADER, function() bench:refresh_preview() end) end
  return is_low and from or top + height + PAD / 2
end
