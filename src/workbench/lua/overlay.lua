-- Draws the report on the watched mover: its forces, and what its behaviors looked at.
local part = ...
local steer, colors, view, hud = part "steer", part "colors", part "view", part "hud"
local text, place_labels = part "text", part "labels"
local canvas, onward = part "canvas", part "onward"

local overlay = {}
local FULL_ARROW, FAINT = 110, 0x90 -- points for max_force or max_speed
local FAINTER, DASH, MOST_DASHES = 0x50, 6, 200 -- a dash is in points
local CLEAR_RADII, LEAST_CLEAR, MOST_CLEAR = 7, 36, 140 -- round the mover, where its neighbors must show; the bounds are in points

---@param note steer.Note
---@param color integer
local function draw_line(note, color)
  local side = (note.to - note.from):unit():rotate(math.pi / 2) * note.radius
  for _, shift in ipairs { side, -side } do
    canvas.line(note.from.x + shift.x, note.from.y + shift.y, note.to.x + shift.x, note.to.y + shift.y, color, 2)
  end
  canvas.circle(note.to.x, note.to.y, note.radius, color, 2)
end

---@param note steer.Note?
---@return boolean
local function is_leg(note) return note ~= nil and note.kind == "line" and note.label == "route" end

---@param note steer.Note?
---@return boolean
local function is_link(note) return note ~= nil and note.kind == "line" and note.label == "link" end

--- A leg of a route, with a dot at its turn, or a ring where the route ends.
---@param note steer.Note
---@param color integer
---@param last boolean
local function draw_leg(note, color, last)
  canvas.line(note.from.x, note.from.y, note.to.x, note.to.y, colors.faded(color, FAINT), 2)
  canvas.circle(note.to.x, note.to.y, (last and 6 or 3) / view.zoom, color, last and 2 or 0)
end

---@param leg { from: steer.Vec, to: steer.Vec }|steer.Note
---@param color integer
local function draw_dashed(leg, color)
  local dashes = math.min(math.ceil(leg.from:distance(leg.to) * view.zoom / (2 * DASH)), MOST_DASHES)
  for i = 1, dashes do
    local from, to = leg.from:lerp(leg.to, (i - 0.75) / dashes), leg.from:lerp(leg.to, (i - 0.25) / dashes)
    canvas.line(from.x, from.y, to.x, to.y, color, 2)
  end
end

local RIMMED = { within = true, beyond = true, clearance = true } -- circles that share the mover's center

---@param note steer.Note
---@return steer.Vec?
local function labeled_point(note)
  if note.kind == "circle" and RIMMED[note.label] then return note.point + { 0, note.radius } end
  return note.to or note.point
end

--- The last leg of the mover's first route. A rider has no route, but the rest of its link.
---@param report steer.Report
---@return steer.Note?
local function last_leg(report)
  local mover, last = report.mover, nil
  for _, note in ipairs(report.notes) do
    if last and note.behavior ~= last.behavior then break end
    if is_leg(note) or is_link(note) then last = note end
  end
  if last or steer.type(mover.link) ~= "Link" or not mover.waypoint then return last end
  return { kind = "line", behavior = "", label = "link", from = mover.position, to = mover.waypoint }
end

--- Marks the goal, unless the route is seen to end there, and shows the way to it from the far end of a link.
---@param world steer.World
---@param report steer.Report
---@param labels table[]
---@param hues table<string, integer> by behavior
local function draw_goal(world, report, labels, hues)
  local center, radius = onward.goal(report.mover)
  local last = last_leg(report)
  if not (center and last) or (last.to == center and is_leg(last)) then return end
  local color = hues[last.behavior]
  if not color then
    color = colors.link
    draw_dashed(last, color)
  end
  for _, leg in ipairs(is_link(last) and onward.legs(world, report.mover, last.to, center) or {}) do
    if leg.is_link then
      draw_dashed(leg, colors.faded(color, FAINTER))
    else
      canvas.line(leg.from.x, leg.from.y, leg.to.x, leg.to.y, colors.faded(color, FAINTER), 2)
    end
  end
  canvas.circle(center.x, center.y, radius + 6 / view.zoom, color, 2)
  labels[#labels + 1] = { center - { 0, radius + 6 / view.zoom }, "goal", colors.faded(color, 0xC0) }
end

---@param labels table[] each a point, a text and a color
---@param center steer.Vec
---@param radius number
local function draw_labels(labels, center, radius)
  for _, label in ipairs(labels) do
    label.width, label.height = text.width(label[2]) + 6, text.LINE
    label.at_x, label.at_y = view.to_points(label[1])
  end
  local x, y = view.to_points(center)
  local clear = radius * view.zoom + math.min(math.max((CLEAR_RADII - 1) * radius * view.zoom, LEAST_CLEAR), MOST_CLEAR)
  local subject = { x = x - clear, y = y - clear, width = 2 * clear, height = 2 * clear }
  local placed = place_labels(labels, subject, hud.areas, { x = 0, y = 0, width = view.width, height = view.height })
  view.use_points()
  for _, label in ipairs(placed) do
    local near_x = math.min(math.max(label.at_x, label.x), label.x + label.width)
    local near_y = math.min(math.max(label.at_y, label.y), label.y + label.height)
    canvas.line(label.at_x, label.at_y, near_x, near_y, colors.faded(label[3], 0x60), 1)
  end
  for _, label in ipairs(placed) do
    hud.box(label.x, label.y, label.width, label.height, colors.panel)
    text.draw(label.x + 3, label.y + 3, label[2], label[3])
  end
  view.use_world()
end

---@param world steer.World
---@param report steer.Report?
---@param draw steer.Draw
---@param mixer workbench.Mixer? which keeps each behavior to one color
function overlay.draw(world, report, draw, mixer)
  if not (report and report.mover.alive) then return end
  local mover, labels, hues, count = report.mover, {}, {}, 0
  local x, y = canvas.place_of(mover)

  local function arrow(name, value, full, color)
    local share = full > 0 and value:length() / full or 0
    if share < 0.005 then return end
    local tip = value:unit() * (math.min(share, 2) * FULL_ARROW / view.zoom) + { x, y }
    draw.arrow(mover, tip, ("#%06x%02x"):format(math.floor(color / 256), color % 256))
    labels[#labels + 1] = { tip, ("%s %.0f%%"):format(name, share * 100), color }
  end

  canvas.circle(x, y, mover.radius + 4 / view.zoom, colors.named.white, 2)
  arrow("velocity", mover.velocity, mover.max_speed, colors.named.gray)
  local is_carried = steer.type(mover.link) == "Link" -- so no force acts on it
  if report.force and not is_carried then arrow("net", report.force, mover.max_force, colors.named.white) end
  for i, note in ipairs(report.notes) do
    if not hues[note.behavior] then
      count = count + 1
      hues[note.behavior] = mixer and mixer:color_of(note.behavior) or colors.series(count + 1)
    end
    local color, following = hues[note.behavior], report.notes[i + 1]
    local goes_on = is_leg(note) and is_leg(following) and following.from == note.to
    if note.kind == "force" then
      if not is_carried then arrow(note.behavior, note.force, mover.max_force, color) end
    elseif is_leg(note) then
      draw_leg(note, color, not goes_on)
    elseif is_link(note) then
      draw_dashed(note, colors.faded(color, FAINT))
    elseif note.kind == "line" then
      draw_line(note, colors.faded(color, FAINT))
    else
      local radius = note.radius or 0
      canvas.circle(
        note.point.x,
        note.point.y,
        radius > 0 and radius or 4 / view.zoom,
        colors.faded(color, radius > 0 and FAINT or 255),
        radius > 0 and 1 or 0
      )
    end
    if note.kind ~= "force" and note.label ~= "range" and not goes_on then
      labels[#labels + 1] = { labeled_point(note), note.label, colors.faded(color, 0xC0) }
    end
  end
  draw_goal(world, report, labels, hues)
  draw_labels(labels, { x = x, y = y }, mover.radius)
end

---@param world steer.World
---@param number integer
---@return steer.Mover?
function overlay.nth(world, number)
  for mover in world:movers() do
    number = number - 1
    if number == 0 then return mover end
  end
  return nil
end

return overlay
