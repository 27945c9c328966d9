local support = require "tests.support"
local vagary = require "vagary"

local function read(text, options)
  local dir <close> = support.folder()
  return vagary.csv.read(support.write(dir / "a.csv", text), options)
end

local ROWS = {
  { name = "Ogre, the old", hp = 1200, speed = 0.5, flies = false },
  { name = "Fée", hp = 30, speed = 2.25, flies = true },
}

describe("csv.read", function()
  it("reads a table alike, however a spreadsheet saved it", function()
    -- stylua: ignore
    for form, text in pairs {
      plain = 'name,hp,speed,flies\n"Ogre, the old",1200,0.5,false\nFée,30,2.25,true\n',
      excel = '\u{FEFF}name,hp,speed,flies\r\n"Ogre, the old","1,200",0.5,FALSE\r\n\z
        Fée,30,2.25,TRUE',
      european = "name;hp;speed;flies\nOgre, the old;1.200;0,5;false\nFée;30;2,25;true\n;;;\n",
      tabs = "name\thp\tspeed\tflies\rOgre, the old\t1200\t50%\tfalse\rFée\t30\t2.25\ttrue\r",
      titled = 'Monsters,,,\n\n name , hp,speed,flies\n"Ogre, the old", 1200 ,.5,False\n\n\z
        Fée,30,2.25,true',
      hinted = "sep=|\nname|hp|speed|flies\nOgre, the old|1200|0.5|false\nFée|30|2.25|true\n",
    } do
      assert.same(ROWS, read(text), form)
    end
    assert.equal("integer", math.type(read("a\n3\n")[1].a))
  end)

  it("leaves out empty cells, keeps codes as text, and nests dotted columns", function()
    assert.same(
      { { id = "007", stats = { hp = 3 }, deck = { "a", "b" } }, { id = "x", ["Avg. hit"] = 2 } },
      read "id,stats.hp,deck.1,deck.2,Avg. hit\n007,3,a,b,\nx,,,,2\n"
    )
  end)

  it("names the line and the cause of what could be read in two ways, or in none", function()
    for text, expected in pairs {
      ["a;b\n1,200;x\n"] = "a.csv:2: 1,200 could be 1200 or 1.2",
      ["a,b;c\n1,2;3\n"] = 'either "," or ";" could be the separator',
      ["a,a\n1,2\n"] = 'two columns named "a"',
      ['a,b\n1,2\n"open,3\n'] = "a.csv:3: a quoted cell does not end",
      ["a,b,c\n1,2,3\n4,5,6,7\n"] = "a.csv:3: 4 cells, but the header on line 1 has 3",
      [""] = "no header row",
    } do
      support.fails(function()
        read(text)
      end, expected)
    end
    assert.equal(1.2, read("a;b\n1,200;x\n", { decimal = "," })[1].a)
    assert.same({ { a = 1, ["b;c"] = "2;3" } }, read("a,b;c\n1,2;3\n", { separator = "," }))
  end)

  it("reads back what export wrote, and text stays text", function()
    local dir <close> = support.folder()
    local rng = vagary.rng(1)
    -- stylua: ignore
    local TEXTS = {
      "=1+1", "'=x", "12", "1,5", "007", "true", "3/4", "{}", " padded ", 'a "b", c', "two\nlines",
      "-inf", "é;", "@x", "5%", "'",
    }
    for _, excel in ipairs { false, true } do
      local items = {}
      for i = 1, 60 do
        items[i] =
          { name = rng:pick(TEXTS), stats = { hp = rng:integer(-9, 9000), on = i % 2 == 0 } }
        items[i].deck, items[i].rate = i % 3 == 0 and {} or { rng:pick(TEXTS), i }, rng:normal()
      end
      vagary.export(items, dir / (tostring(excel) .. ".csv"), { excel = excel })
      assert.same(items, vagary.csv.read(dir / (tostring(excel) .. ".csv")))
    end
    vagary.export({ { name = "=1+1", stats = { hp = 3 } } }, dir / "one.csv")
    assert.equal("name,stats.hp\n'=1+1,3\n", support.read(dir / "one.csv"))
  end)
end)
