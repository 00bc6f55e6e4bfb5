-- The `draw` that scenes get. A shape that is not finite is skipped; a wrong type is an error.
local part = ...
local steer, colors, view, text = part "steer", part "colors", part "view", part "text"
local canvas, links = part "canvas", part "links"

local WHITE, LINE, LINE_HEIGHT = colors.named.white, 1, 14
local FIELD_SPACING, MOST_ARROWS, FIELD_FRAMES = 36, 700, 6 -- the spacing is in points
local FIELD_COLOR = colors.faded(colors.named.gray, 0xA0)
local shapes = {}

---@param value any
---@param name string
---@return number
local function number(value, name)
  return type(value) == "number" and value
    or error(("draw: '%s' must be a number, got %s"):format(name, type(value)), 0)
end

---@param point steer.Point
---@return number, number
local function xy(point)
  local kind = steer.type(point)
  if kind == "Vec" then return point:unpack() end
  if kind == "Mover" then
    if point.alive then return canvas.place_of(point) end
    return 0 / 0, 0 / 0
  end
  if type(point) == "table" and point.x == nil and point.position then return xy(point.position) end
  if type(point) == "table" then return number(point.x or point[1], "x"), number(point.y or point[2], "y") end
  if kind or (type(point) ~= "userdata" and type(point) ~= "cdata") then
    error("draw: expected a point such as a Vec, a Mover or { x, y }, got " .. (kind or type(point)), 0)
  end
  return steer.vec(point):unpack()
end

---@param points steer.Point[]
---@return number[]
local function flattened(points)
  if type(points) ~= "table" then error("draw: 'points' must be a list of points, got " .. type(points), 0) end
  local flat = {}
  for i, point in ipairs(points) do
    flat[2 * i - 1], flat[2 * i] = xy(point)
  end
  return flat
end

function shapes.circle(center, radius, color, fill)
  local x, y = xy(center)
  canvas.circle(x, y, number(radius, "radius"), colors.read(color, WHITE), fill and 0 or LINE)
end

function shapes.line(from, to, color, width)
  local x, y = xy(from)
  local to_x, to_y = xy(to)
  canvas.line(x, y, to_x, to_y, colors.read(color, WHITE), math.max(number(width or LINE, "width"), 0.1))
end

function shapes.polygon(points, color, fill)
  canvas.outline(flattened(points), colors.read(color, WHITE), fill and 0 or LINE, true)
end

function shapes.rect(x, y, w, h, color, fill)
  local right, bottom = number(x, "x") + number(w, "w"), number(y, "y") + number(h, "h")
  canvas.outline({ x, y, right, y, right, bottom, x, bottom }, colors.read(color, WHITE), fill and 0 or LINE, true)
end

function shapes.arrow(from, to, color)
  local x, y = xy(from)
  local tip_x, tip_y = xy(to)
  local length = math.sqrt((tip_x - x) ^ 2 + (tip_y - y) ^ 2)
  local head = math.min(9 / view.scale / length, 0.5)
  local back_x, back_y = (x - tip_x) * head, (y - tip_y) * head
  local neck_x, neck_y = tip_x + back_x, tip_y + back_y
  color = colors.read(color, WHITE)
  canvas.line(x, y, neck_x, neck_y, color, 2)
  canvas.outline(
    { tip_x, tip_y, neck_x - back_y / 2, neck_y + back_x / 2, neck_x + back_y / 2, neck_y - back_x / 2 },
    color,
    0,
    true
  )
end

function shapes.text(point, words, color)
  if type(point) == "string" then
    point, words = words, point
  end
  local x, y = xy(point)
  x, y = view.to_points({ x = x, y = y }, view.current)
  color = colors.read(color, WHITE)
  for line in (text.clean(words) .. "\n"):gmatch "([^\n]*)\n" do
    text.draw(x, y, line, color)
    y = y + LINE_HEIGHT
  end
end

local MOST_SHADES = 64

--- Calls `paint` for each Group, Mover and World in it. To the canvas, a World is its movers that have no group.
---@param movers any
---@param paint fun(source: steer.World|steer.Group|steer.Mover, usual: integer)
local function each_source(movers, paint)
  local kind = steer.type(movers)
  if kind == "World" then
    for group in movers:groups() do
      each_source(group, paint)
    end
    paint(movers, colors.named.red)
  elseif kind == "Group" or kind == "Mover" then
    paint(movers, colors.of_mover(movers))
  elseif type(movers) == "table" then
    for _, mover in ipairs(movers) do
      each_source(mover, paint)
    end
  else
    error("draw: 'movers' must be a Group, a Mover, a list of them or the World, got " .. (kind or type(movers)), 0)
  end
end

---@param movers any
---@param tagged table<string, integer> colors
---@param others integer? for those that have none of the tags
local function paint_by_tag(movers, tagged, others)
  local shades, tags = { 0 }, {}
  for tag, shade in pairs(tagged) do
    shades[#tags + 2], tags[#tags + 1] = shade, tag
  end
  if #shades > MOST_SHADES then error("draw: colors for at most " .. MOST_SHADES - 1 .. " tags, got " .. #tags, 0) end
  each_source(movers, function(source, usual)
    shades[1] = others or usual
    canvas.movers(source, shades, tags)
  end)
end

function shapes.movers(movers, color, variable)
  if variable ~= nil then
    if type(variable) ~= "string" then error("draw: 'variable' must be a name, got " .. type(variable), 0) end
    local ramp = colors.ramp(color)
    return each_source(movers, function(source) canvas.movers(source, ramp, variable, ramp.low, ramp.high) end)
  end
  if not colors.is_by_tag(color) then return paint_by_tag(movers, {}, colors.read(color)) end
  local tagged = {}
  for tag, shade in pairs(color) do
    if type(tag) == "string" then
      tagged[tag] = colors.read(shade)
    elseif tag ~= 1 then
      error("draw: colors by value need the name of a variable after them", 0)
    end
  end
  paint_by_tag(movers, tagged, colors.read(color[1]))
end

--- Each sample is a search, so a field's arrows are kept, and take turns to be sampled again.
---@type table<steer.FlowField, { frame: integer, layout: string, [integer]: steer.Vec }>
local arrows_of = setmetatable({}, { __mode = "k" })

function shapes.field(field, color)
  if steer.type(field) ~= "FlowField" then
    error("draw: 'field' must be a FlowField, got " .. (steer.type(field) or type(field)), 0)
  end
  color = colors.read(color, FIELD_COLOR)
  local left, top, right, bottom = view.visible()
  local step =
    math.max(FIELD_SPACING / view.zoom, math.sqrt(math.max((right - left) * (bottom - top), 0) / MOST_ARROWS))
  step = 2 ^ (math.ceil(4 * math.log(step) / math.log(2)) / 4) -- so that panning keeps it
  local arrows, count = arrows_of[field], 0
  left, top = left - (left - view.area[1]) % step, top - (top - view.area[2]) % step
  local layout = ("%.4g %.0f %.0f %.0f"):format(
    step,
    (left - view.area[1]) / step,
    (top - view.area[2]) / step,
    math.floor((right - left) / step - 0.5)
  )
  if not arrows or arrows.layout ~= layout then arrows = { frame = 0, layout = layout } end
  arrows_of[field], arrows.frame = arrows, arrows.frame + 1
  for y = top + step / 2, bottom, step do
    for x = left + step / 2, right, step do
      count = count + 1
      if not arrows[count] or (count + arrows.frame) % FIELD_FRAMES == 0 then arrows[count] = field:sample { x, y } end
      local dx, dy = arrows[count]:unpack()
      dx, dy = dx * step / 4, dy * step / 4
      if dx ~= 0 or dy ~= 0 then
        local tip_x, tip_y, neck_x, neck_y = x + dx, y + dy, x + dx / 3, y + dy / 3
        canvas.line(x - dx, y - dy, tip_x, tip_y, color, LINE)
        canvas.line(neck_x - dy / 2.5, neck_y + dx / 2.5, tip_x, tip_y, color, LINE)
        canvas.line(neck_x + dy / 2.5, neck_y - dx / 2.5, tip_x, tip_y, color, LINE)
      end
    end
  end
end

---@param palette steer.Palette
---@param tags string[]?
---@return steer.Color?
local function by_tag(palette, tags)
  for _, tag in ipairs(tags or {}) do
    if palette[tag] then return palette[tag] end
  end
  return nil
end

function shapes.obstacles(world, palette)
  palette = palette or {}
  if type(palette) ~= "table" then
    error("draw: 'palette' must be a table of colors by tile or tag, got " .. type(palette), 0)
  end
  for map in world:tile_maps() do
    canvas.tiles(map, function(column, row)
      local kind = map:kind(column, row)
      return colors.read(palette[map:get(column, row)] or by_tag(palette, kind.tags), colors.of_ground(kind))
    end)
  end
  canvas.areas(world, function(tags, speed, cost)
    local given = colors.read(by_tag(palette, tags), nil)
    local inside = given or colors.of_ground { tags = tags, speed = speed, cost = cost }
    if inside == 0 and not given then return inside, colors.edge end -- or a plain one would not show at all
    return inside, colors.faded(inside, math.min(3 * (inside % 256), 255))
  end)
  for path in world:paths() do
    local points = flattened(path.points)
    if path.radius > 0 then canvas.band(points, colors.road, path.radius, path.loop) end
    canvas.outline(points, colors.edge, LINE, path.loop)
  end
  local function paint(tags) return colors.read(by_tag(palette, tags), nil) end
  canvas.obstacles(world, next(palette) and paint, colors.stone, colors.edge)
  local link_color = colors.read(palette.link, colors.link) --[[@as integer]]
  links.draw(world, function(link)
    local color = colors.read(next(palette) and by_tag(palette, link.needs), link_color) --[[@as integer]]
    return link.open and color or colors.faded(colors.named.gray, color % 256)
  end, link_color)
end

function shapes.screen()
  view.use_points()
  return view.width, view.height
end

function shapes.world(world, palette)
  shapes.obstacles(world, palette)
  local tagged = {}
  for _, tag in ipairs(palette and canvas.mover_tags(world) or {}) do
    tagged[tag] = colors.read(palette[tag])
  end
  paint_by_tag(world, tagged)
end

---@param current fun(): steer.World
---@return steer.Draw
local function new_draw(current)
  local draw = {}
  for name, shape in pairs(shapes) do
    local function call(first, ...)
      if first == draw then return call(...) end -- draw:circle(...) works too
      return shape(
        first == nil and (name == "world" or name == "movers" or name == "obstacles") and current() or first,
        ...
      )
    end
    draw[name] = call
  end
  function draw.sight(mover, options, color, ...)
    if mover == draw then return draw.sight(options, color, ...) end
    part "sight"(current(), mover, options, color)
  end
  function draw.camera(center, zoom, ...)
    if center == draw then return draw.camera(zoom, ...) end
    local x, y = xy(center)
    if zoom ~= nil and number(zoom, "zoom") <= 0 then error("draw: 'zoom' must be above 0, got " .. zoom, 0) end
    if (x + y + (zoom or 0)) * 0 == 0 then view.begin(current(), { x = x, y = y, zoom = zoom }) end
  end
  return draw
end

return { new = new_draw }
