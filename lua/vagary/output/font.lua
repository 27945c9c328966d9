-- A small proportional bitmap font, for labels in pictures.
local markup = require "vagary.output.markup"

local font = {}

--- The pixels from the top of a capital to the bottom of a descender.
font.height = 9

-- Each word is a character and its rows from the top. A row is a digit in base 32, whose five bits
-- are its pixels from the left.
local DRAWINGS = [[
Aehhvhhh Buhhuhhu Cehggghe Duhhhhhu Evgguggv Fvgguggg Gehgnhhf Hhhhvhhh Ie44444e J72222ic Khikokih
Lggggggv Mhrllhhh Nhppljjh Oehhhhhe Puhhuggg Qehhhlid Ruhhukih Sfgge11u Tv444444 Uhhhhhhe Vhhhhaa4
Whhhllrh Xhha4ahh Yhha4444 Zv1248gv a00e1fhf bgguhhhu c00fgggf d11fhhhf e00ehvge f68u8888
g00fhhhf1e hgguhhhh i40c444e j20622222c kggikoki lc44444e m00qllll n00uhhhh o00ehhhe p00uhhhugg
q00fhhhf11 r00mpggg s00fge1u t88u8886 u00hhhhf v00hhha4 w00hllla x00ha4ah y00hhhhf1e z00v248v
0ehjlphe 14c4444e 2eh1248v 3u11e11u 426aiv22 5vgu11he 6egguhhe 7v124444 8ehhehhe 9ehhf11e
!4444404 "aa #aavavaa $4fke5u4 %pp248jj &cik8lid '44 (2488842 )8422248 *04lel4 +044v44 ,00000448
-000u .0000004 /11248gg :0040004 ;00400448 <0248420 =00v0v >0842480 ?eh12404 @ehnlngf [e88888e
\gg84211 ]e22222e ^4ah _0000000v `84 {344o443 |44444444 }o44344o ~008l2 ×0ha4ah ±44v440v
·0004 –000v −000v …000000l µ00iiiitgg °4a4 →042v24 ′44 ≥g414g0v ≤14g410v
]]

-- Accented letters are drawn as their plain ones.
local PLAIN = "Aàáâãäå Cç Eèéêë Iìíîï Nñ Oòóôõöø Uùúûü Yý"

---@param rows string
---@return { width: integer, [integer]: integer[] } glyph its pixels, as { x, y } from 0
local function glyph_of(rows)
  local glyph, left, right = {}, 4, 0
  for y = 0, #rows - 1 do
    for x = 0, 4 do
      if tonumber(rows:sub(y + 1, y + 1), 32) & 16 >> x ~= 0 then
        glyph[#glyph + 1], left, right = { x, y }, math.min(left, x), math.max(right, x)
      end
    end
  end
  for _, pixel in ipairs(glyph) do
    pixel[1] = pixel[1] - left
  end
  glyph.width = right - left + 1
  return glyph
end

local UNKNOWN = glyph_of("vhhhhhv")
local GLYPHS = { [" "] = { width = 3 } }
for character, rows in DRAWINGS:gmatch("(%S[\128-\191]*)(%S+)") do
  GLYPHS[character] = glyph_of(rows)
end
for capital, accented in PLAIN:gmatch("([A-Z])([\128-\255]+)") do
  for _, code in utf8.codes(accented) do
    GLYPHS[utf8.char(code)] = GLYPHS[string.char(capital:byte() + 32)]
    GLYPHS[utf8.char(code - 32)] = GLYPHS[capital]
  end
end

--- The width of a line of text, in pixels at scale 1.
---@param text string
---@return integer
function font.width(text)
  local width = 0
  for character in markup.text(text):gmatch(utf8.charpattern) do
    width = width + (GLYPHS[character] or UNKNOWN).width + 1
  end
  return math.max(width - 1, 0)
end

--- Draws a line of text with its top left corner at (x, y).
---@param picture vagary.image
---@param text string
---@param x integer
---@param y integer
---@param color vagary.Color
---@param scale integer
function font.draw(picture, text, x, y, color, scale)
  for character in markup.text(text):gmatch(utf8.charpattern) do
    local glyph = GLYPHS[character] or UNKNOWN
    for _, pixel in ipairs(glyph) do
      picture:fill(x + pixel[1] * scale, y + pixel[2] * scale, scale, scale, color)
    end
    x = x + (glyph.width + 1) * scale
  end
end

return font
