-- Draws links: a thread between two ends, an arrow in each end that one may enter, and a ring round each rider.
local part = ...
local canvas, colors, view = part "canvas", part "colors", part "view"

local links = {}
local END_RADIUS, THREAD_ALPHA, END_ALPHA = 8, 0x70, 0x30 -- the radius is in points

---@param center steer.Vec
---@param ahead steer.Vec half the arrow's length
---@param color integer
local function draw_arrow(center, ahead, color)
  local side = ahead:perp() * 0.8
  local tip, left, right = center + ahead, center - ahead * 0.6 + side, center - ahead * 0.6 - side
  canvas.outline({ tip.x, tip.y, left.x, left.y, right.x, right.y }, color, 0, true)
end

---@param center steer.Vec
---@param arm number
---@param color integer
local function draw_cross(center, arm, color)
  canvas.line(center.x - arm, center.y - arm, center.x + arm, center.y + arm, color, 2)
  canvas.line(center.x - arm, center.y + arm, center.x + arm, center.y - arm, color, 2)
end

---@param link steer.Link
---@param color integer
local function draw_link(link, color)
  local a, b, radius, opacity = link.a, link.b, END_RADIUS / view.scale, color % 256 / 255
  local along, open = (b - a):unit() * radius, link.open
  if a:distance(b) > 2 * radius then
    local from, to = a + along, b - along
    canvas.hairlines({ from.x, from.y, to.x, to.y }, colors.faded(color, math.floor(THREAD_ALPHA * opacity)))
  end
  for i, place in ipairs { a, b } do
    canvas.circle(place.x, place.y, radius, colors.faded(color, math.floor(END_ALPHA * opacity)), 0)
    canvas.circle(place.x, place.y, radius, color, 1)
    if i == 2 and link.one_way then break end
    if open then
      draw_arrow(place, along * (i == 1 and 0.6 or -0.6), color)
    else
      draw_cross(place, radius / 2, color)
    end
  end
end

---@param world steer.World
---@param color_of fun(link: steer.Link): integer
---@param rider_color integer
function links.draw(world, color_of, rider_color)
  local has_links = false
  for link in world:links() do
    draw_link(link, color_of(link))
    has_links = true
  end
  if has_links then canvas.riders(world, rider_color) end
end

return links
