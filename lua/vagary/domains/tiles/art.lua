-- The default tiles of maps seen from above: 8 x 8 pixels, in which a letter is a colour and a dot
-- is transparent.
local art = {}

art.colors = {
  f = "#d9c9a3", -- floor
  F = "#cbb98f",
  g = "#e4d6b4",
  d = "#a8946f", -- its shade
  z = "#23273a", -- rock
  t = "#596280", -- the top of a wall
  T = "#4b536e",
  u = "#737d9e",
  b = "#3c425a", -- its face
  B = "#272b3d",
  k = "#23202e",
  W = "#fffbea",
  y = "#ffd23f",
  Y = "#b36b12",
  o = "#a8642c",
  O = "#5e3418",
  l = "#d1924f",
  r = "#e5433f",
  R = "#8c1c30",
  e = "#4fc060",
  E = "#1f7040",
  h = "#9be070",
  c = "#3f8fe8",
  C = "#1c4aa0",
  a = "#5aa9dc",
  A = "#a6dcf5",
  p = "#b05ce0",
  P = "#5a2a8c",
  s = "#b9bcc9",
  S = "#7b7f94",
  n = "#f6c9a0",
  v = "#f0742c",
  q = "#a3bd6a",
  Q = "#86a654",
}

--- The colour of ground that is called empty, air or sky.
art.sky = "#31507a"

--- The ground: plain, worn in two ways, and in the shade of a wall.
art.floors = {
  "fffffffF fffffffF fffffffF fffffffF fffffffF fffffffF fffffffF FFFFFFFF",
  "fffffffF fggffffF fffffffF ffffFffF fffFfffF fffffffF fffffffF FFFFFFFF",
  "gggggggF gggggggF gggggggF gggggggF gggggggF gggggggF gggggggF FFFFFFFF",
  "dddddddd dddddddd FFFFFFFF fffffffF fffffffF fffffffF fffffffF FFFFFFFF",
}

--- The wall: its top, its face above open ground, and the rock that no one sees.
art.walls = {
  "tttttttT tuuttttT tttttttT tttttttT tttttTtT tttttttT tttttttT TTTTTTTT",
  "tttttttT tttttttT uuuuuuuu bbbBbbbb bbbBbbbb BBBBBBBB bbbbbbbB BBBBBBBB",
  "zzzzzzzz zzzzzzzz zzzzzzzz zzzzzzzz zzzzzzzz zzzzzzzz zzzzzzzz zzzzzzzz",
}

--- Any other kind has the first of these that has a word of its name.
art.sprites = {
  { "key", ".OOO.... OyyyO... OyOyOOOO OyOyyyyy OyyyOyOy .OOO.OOO ........ ........" },
  { "door gate lock", ".OOOOOO. OrrRrrRO OrrRrrRO OrryyrRO OrrykrRO OrryyrRO OrrRrrRO OOOOOOOO" },
  {
    "start player hero spawn entrance",
    "..kkkk.. .kWWWWk. .kCnnCk. .knnnnk. kkcccckk knccccnk .kcCCck. .kk..kk.",
  },
  {
    "exit goal stair end finish portal",
    "EEEEEEEE EhhkkkkE EhhekkkE EhheekkE EhheeEkE EhheeEEE EhheeEEE EEEEEEEE",
  },
  { "boss dragon", "W.RRRR.W WRrrrrRW RrrrrrrR RykrrkyR RrrrrrrR RrWkkWrR .RrrrrR. .kk..kk." },
  {
    "enemy enemie monster foe guard mob",
    "..PPPP.. .PppppP. PppppppP PWkppWkP PppppppP PppPPppP PppppppP .P.PP.P.",
  },
  {
    "chest treasure loot",
    "........ .OOOOOO. OllllllO OooooooO OYYyyYYO OooyyooO OooooooO OOOOOOOO",
  },
  {
    "gold coin resource",
    "........ ..YYYY.. .YyyyyY. .YyWyyY. .YyWyyY. .YyyyyY. ..YYYY.. ........",
  },
  { "gem crystal", "........ ..CCCC.. .CAWaaC. CAAaaacC .CaaacC. ..CacC.. ...CC... ........" },
  {
    "potion health heart food",
    "........ .RR..RR. RrWRRrrR RrrrrrrR .RrrrrR. ..RrrR.. ...RR... ........",
  },
  {
    "trap spike hazard",
    "........ .k...k.. kWk.kWk. kSk.kSk. ...k...k ..kWk.kW ..kSk.kS ........",
  },
  {
    "crate box boulder",
    "OOOOOOOO OllllllO OlOooOlO OloOOolO OloOOolO OlOooOlO OllllllO OOOOOOOO",
  },
  {
    "target switch plate",
    "........ ..rrrr.. .r....r. .r.rr.r. .r.rr.r. .r....r. ..rrrr.. ........",
  },
  {
    "water river lake pool sea",
    "aaaaaaaa aAAaaaaa aaaAaaaa aaaaaaaa aaaaaaaa aaaaAAaa aaaaaaAa aaaaaaaa",
  },
  { "lava fire", "vvvvvvvv vyyvvvvv vvvvvrvv vvvvvvvv vrvvvvvv vvvvyyvv vvvvvvvv vvvvvvrv" },
  { "grass moss swamp", "qqqqqqqq qQqqqqqq qQqQqqqq qqqqqqqq qqqqqqQq qqqqQqQq qqqqqqqq qqqqqqqq" },
  { "tree forest bush", "..EEEE.. .EehheE. EeehheeE EeeeeeEE EEeeeEEE .EEEEEE. ...OO... ..dOOd.." },
  {
    "pit hole chasm void",
    "zzzzzzzz zzzzzzzz zzzzzzzz zzzzzzzz zzzzzzzz zzzzzzzz zzzzzzzz zzzzzzzz",
  },
  {
    "block pillar statue rock stone",
    "sssssssS sWWssssS sWsssssS sssssssS sssssssS SSSSSSSS SSSSSSSk kkkkkkkk",
  },
  { "brick", "lllOllll oooOlooo oooOlooo OOOOOOOO lllllllO looooooO looooooO OOOOOOOO" },
  { "ladder", ".l....l. .llllll. .looool. .l....l. .l....l. .llllll. .looool. .l....l." },
  { "rope bar", "........ llllllll OoOOoOOo ........ ........ ........ ........ ........" },
}

--- A kind with one of these words in its name, such as "blue_key", has its sprite in that colour.
art.dyes = {
  red = "#e5433f",
  orange = "#f0742c",
  yellow = "#ffd23f",
  green = "#4fc060",
  blue = "#3f8fe8",
  purple = "#b05ce0",
  silver = "#d5d9e6",
}

--- A kind with none of the sprites' words has its symbol, in one of these colours.
art.tints = { "#c2456b", "#2f8f83", "#7a55c7", "#c7702a", "#3d72c4", "#6b8f2f", "#a34fa0" }

return art
