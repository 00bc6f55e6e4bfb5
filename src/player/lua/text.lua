-- Text as the canvas takes it: valid UTF-8, in cells of one width.
local _, host = ...

local text = { CELL = 8, LINE = 16 }
local MONOSPACED = {
  "/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf",
  "/usr/share/fonts/dejavu-sans-mono-fonts/DejaVuSansMono.ttf",
  "/usr/share/fonts/TTF/DejaVuSansMono.ttf",
  "/usr/share/fonts/truetype/liberation/LiberationMono-Regular.ttf",
  "/usr/share/fonts/truetype/noto/NotoSansMono-Regular.ttf",
  "/System/Library/Fonts/Menlo.ttc",
  (os.getenv "WINDIR" or "C:/Windows") .. "/Fonts/consola.ttf",
}

--- With none of these, SDL2_gfx's font serves.
function text.open_font()
  local chosen = os.getenv "STEER_FONT"
  if chosen and chosen ~= "" then
    local why_not = host.open_font(chosen)
    if why_not then io.stderr:write("steer: warning: cannot use STEER_FONT '", chosen, "': ", why_not, "\n") end
    return
  end
  if not host.open_font(host.program_folder() .. "DejaVuSansMono.ttf") then return end
  for _, path in ipairs(MONOSPACED) do
    if not host.open_font(path) then return end
  end
end

---@param bytes string
---@return string
local function from_latin_1(bytes)
  return (
    bytes:gsub(".", function(byte) return string.char(0xC0 + math.floor(byte:byte() / 64), 0x80 + byte:byte() % 64) end)
  )
end

---@param run string a byte past ASCII, and the trailing bytes after it
---@return string
local function repaired(run)
  local lead = run:byte()
  local length = lead < 0xC2 and 0 or lead < 0xE0 and 2 or lead < 0xF0 and 3 or lead < 0xF5 and 4 or 0
  return #run == length and run or from_latin_1(run)
end

--- What is not UTF-8 is taken for Latin-1.
---@param value any
---@return string
function text.clean(value)
  local shown = tostring(value):gsub("\t", "  "):gsub("\r", ""):gsub("[^\n -~\128-\255]", "?")
  return (shown:gsub("[\128-\255][\128-\191]*", repaired))
end

--- Each with its accents.
---@param line string clean
---@return string[]
function text.letters(line)
  local letters = {}
  for letter in line:gmatch "[^\128-\191][\128-\191]*" do
    local is_accent = letters[1] and (letter:byte() == 0xCC or letter:find "^\205[\128-\175]")
    letters[#letters + (is_accent and 0 or 1)] = is_accent and letters[#letters] .. letter or letter
  end
  return letters
end

---@param line string clean
---@return number points
function text.width(line) return text.CELL * (line:find "[\128-\255]" and #text.letters(line) or #line) end

return text
