-- Characters that belong on the one before them, and have no cell of their own.
local accents = { CHARACTER = "[^\128-\191][\128-\191]*" }

-- Unicode's blocks of combining marks, those of Cyrillic, and the joiners and selectors that show nothing.
local RANGES = {
  { 0x300, 0x36F },
  { 0x483, 0x489 },
  { 0x1AB0, 0x1AFF },
  { 0x1DC0, 0x1DFF },
  { 0x200B, 0x200D },
  { 0x20D0, 0x20FF },
  { 0xFE00, 0xFE0F },
  { 0xFE20, 0xFE2F },
}

-- By accent: each letter, and then that letter with it. A font places these well, and many have no bare accents.
local COMPOSED = {
  [0x300] = "AÀEÈIÌOÒUÙaàeèiìoòuùЕЀИЍеѐиѝ",
  [0x301] = "AÁEÉIÍOÓUÚYÝaáeéiíoóuúyýCĆcćLĹlĺNŃnńRŔrŕSŚsśZŹzźΑΆΕΈΗΉΙΊΟΌΥΎΩΏϊΐαάεέηήιίϋΰοόυύωώГЃКЌгѓкќ",
  [0x302] = "AÂEÊIÎOÔUÛaâeêiîoôuûCĈcĉGĜgĝHĤhĥJĴjĵSŜsŝWŴwŵYŶyŷ",
  [0x303] = "AÃNÑOÕaãnñoõIĨiĩUŨuũ",
  [0x304] = "AĀaāEĒeēIĪiīOŌoōUŪuū",
  [0x306] = "AĂaăEĔeĕGĞgğIĬiĭOŎoŏUŬuŭУЎИЙийуў",
  [0x307] = "CĊcċEĖeėGĠgġIİZŻzż",
  [0x308] = "AÄEËIÏOÖUÜaäeëiïoöuüyÿYŸΙΪΥΫιϊυϋЕЁІЇеёії",
  [0x30A] = "AÅaåUŮuů",
  [0x30B] = "OŐoőUŰuű",
  [0x30C] = "CČcčDĎdďEĚeěLĽlľNŇnňRŘrřSŠsšTŤtťZŽzž",
  [0x327] = "CÇcçGĢgģKĶkķLĻlļNŅnņRŖrŗSŞsşTŢtţ",
  [0x328] = "AĄaąEĘeęIĮiįUŲuų",
}

---@param character string
---@return integer
local function code_of(character)
  local code = character:byte() % (#character == 1 and 128 or 2 ^ (7 - #character))
  for i = 2, #character do
    code = code * 64 + character:byte(i) % 64
  end
  return math.floor(code)
end

---@param character string
---@return boolean
function accents.is_one(character)
  local code = code_of(character)
  for _, range in ipairs(RANGES) do
    if code >= range[1] and code <= range[2] then return true end
  end
  return false
end

---@param letter string
---@param accent string
---@return string both as one character, if there is such
function accents.put_on(letter, accent)
  for plain, composed in (COMPOSED[code_of(accent)] or ""):gmatch(("(" .. accents.CHARACTER .. ")"):rep(2)) do
    if plain == letter then return composed end
  end
  return letter .. accent
end

return accents
