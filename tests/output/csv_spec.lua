local csv = require "vagary.csv"
local support = require "tests.support"
local vagary = require "vagary"

describe("csv", function()
  it("writes keyed rows and arrays, with missing cells empty", function()
    local rows = { { a = 1, c = 0.1 + 0.2 }, { "x", true, -2.5e-12 }, { b = false } }
    assert.equal("a,b,c\n1,,0.3\nx,true,-2.5e-12\n,false,\n", csv.encode({ "a", "b", "c" }, rows))
    assert.equal(
      "a\n0.30000000000000004\n",
      csv.encode({ "a" }, { { 0.1 + 0.2 } }, { digits = 17 })
    )
    assert.equal('a\n""\n""\n', csv.encode({ "a" }, { {}, { 0 / 0 } }))
  end)

  it("keeps text as text and numbers as numbers", function()
    for cell, expected in pairs {
      ['say "é", twice'] = '"say ""é"", twice"',
      ["two\nlines"] = '"two\nlines"',
      [" padded"] = '" padded"',
      ["=SUM(A1)"] = "'=SUM(A1)",
      ["@x"] = "'@x",
      ["-1+2"] = "'-1+2",
      ["-1.5e-3"] = "-1.5e-3",
      [-3] = "-3",
    } do
      assert.equal("'=a\n" .. expected .. "\n", csv.encode({ "=a" }, { { cell } }))
    end
  end)

  it("writes infinity and accents for programs, or for Excel", function()
    local rows = { { "Renée", -math.huge }, { "caf\233", math.huge }, { "x", 0 / 0 } }
    assert.equal("a,b\nRenée,-inf\ncaf\u{FFFD},inf\nx,\n", csv.encode({ "a", "b" }, rows))
    assert.equal(
      "\u{FEFF}a,b\nRenée,'-inf\ncaf\u{FFFD},inf\nx,\n",
      csv.encode({ "a", "b" }, rows, { excel = true })
    )
  end)

  it("saves a file, and names a cell that it cannot write", function()
    local dir <close> = support.folder()
    csv.save(dir / "a.csv", { "a" }, { { 1 } })
    assert.equal("a\n1\n", support.read(dir / "a.csv"))
    support.fails(function()
      csv.encode({ "a" }, { { 1 }, { a = {} } })
    end, "row 2, column a", "got a table")
  end)

  it("refuses a misspelt column, but not one that is only empty", function()
    local rows = { { feasible = 1, generation = 2 } }
    support.fails(function()
      csv.encode({ "generation", "feasable" }, rows)
    end, 'no row has the column "feasable" (did you mean "feasible"?)')
    assert.equal("feasible,best\n1,\n", csv.encode({ "feasible", "best" }, rows))
  end)
end)

describe("rows that are not plain", function()
  local genes, encode = vagary.genes, csv.encode

  it("give an individual's fields, and its artifact's", function()
    local found = vagary.generate {
      domain = genes.record { hp = genes.integer(1, 9), flies = genes.boolean() },
      count = 2,
      evaluations = 50,
    }
    local expected = "id,hp,flies\n"
    for _, one in ipairs(found) do
      expected = expected .. ("%d,%d,%s\n"):format(one.id, one.artifact.hp, one.artifact.flies)
    end
    assert.equal(expected, encode({ "id", "hp", "flies" }, found))
    assert.matches("no row has any", select(2, pcall(encode, { "speed" }, found)))
  end)

  it("are refused if they would all be blank", function()
    assert.matches(
      "columns a, b",
      select(2, pcall(encode, { "a", "b" }, { { stats = { a = 1 } } }))
    )
  end)
end)
