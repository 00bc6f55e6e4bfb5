-- Draws the report on the watched mover: its forces, and what its behaviors looked at.
local part, host = ...
local colors, view, hud = part "colors", part "view", part "hud"
local text, place_labels = part "text", part "labels"

local overlay = {}
local FULL_ARROW, FAINT = 110, 0x90 -- points for max_force or max_speed
local CLEAR_RADII, LEAST_CLEAR, MOST_CLEAR = 7, 36, 140 -- round the mover, where its neighbors must show; the bounds are in points

---@param note steer.Note
---@param color integer
local function draw_line(note, color)
  local side = (note.to - note.from):unit():rotate(math.pi / 2) * note.radius
  for _, shift in ipairs { side, -side } do
    host.line(note.from.x + shift.x, note.from.y + shift.y, note.to.x + shift.x, note.to.y + shift.y, color, 2)
  end
  host.circle(note.to.x, note.to.y, note.radius, color, 2)
end

---@param note steer.Note?
---@return boolean
local function is_leg(note) return note ~= nil and note.kind == "line" and note.label == "route" end

--- A leg of a route, with a dot at its turn, or a ring where the route ends.
---@param note steer.Note
---@param color integer
---@param last boolean
local function draw_leg(note, color, last)
  host.line(note.from.x, note.from.y, note.to.x, note.to.y, colors.faded(color, FAINT), 2)
  host.circle(note.to.x, note.to.y, (last and 6 or 3) / view.zoom, color, last and 2 or 0)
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
    host.line(label.at_x, label.at_y, near_x, near_y, colors.faded(label[3], 0x60), 1)
  end
  for _, label in ipairs(placed) do
    hud.box(label.x, label.y, label.width, label.height, colors.panel)
    host.text(label.x + 3, label.y + 3, label[2], label[3])
  end
  view.use_world()
end

---@param report steer.Report?
---@param draw steer.Draw
---@param mixer player.Mixer? which keeps each behavior to one color
function overlay.draw(report, draw, mixer)
  if not (report and report.mover.alive) then return end
  local mover, labels, hues, count = report.mover, {}, {}, 0
  local x, y = host.place_of(mover)

  local function arrow(name, value, full, color)
    local share = full > 0 and value:length() / full or 0
    if share < 0.005 then return end
    local tip = value:unit() * (math.min(share, 2) * FULL_ARROW / view.zoom) + { x, y }
    draw.arrow(mover, tip, ("#%06x%02x"):format(math.floor(color / 256), color % 256))
    labels[#labels + 1] = { tip, ("%s %.0f%%"):format(name, share * 100), color }
  end

  host.circle(x, y, mover.radius + 4 / view.zoom, colors.named.white, 2)
  arrow("velocity", mover.velocity, mover.max_speed, colors.named.gray)
  if report.force then arrow("net", report.force, mover.max_force, colors.named.white) end
  for i, note in ipairs(report.notes) do
    if not hues[note.behavior] then
      count = count + 1
      hues[note.behavior] = mixer and mixer:color_of(note.behavior) or colors.series(count + 1)
    end
    local color, following = hues[note.behavior], report.notes[i + 1]
    local goes_on = is_leg(note) and is_leg(following) and following.from == note.to
    if note.kind == "force" then
      arrow(note.behavior, note.force, mover.max_force, color)
    elseif is_leg(note) then
      draw_leg(note, color, not goes_on)
    elseif note.kind == "line" then
      draw_line(note, colors.faded(color, FAINT))
    else
      local radius = note.radius or 0
      host.circle(
        note.point.x,
        note.point.y,
        radius > 0 and radius or 4 / view.zoom,
        colors.faded(color, radius > 0 and FAINT or 255),
        radius > 0 and 1 or 0
      )
    end
    if note.kind ~= "force" and note.label ~= "range" and not goes_on then
      labels[#labels + 1] = { note.to or note.point, note.label, colors.faded(color, 0xC0) }
    end
  end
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
