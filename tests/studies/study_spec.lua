local curves = require "vagary.studies.study.curves"
local support = require "tests.support"
local tables = require "vagary.util.tables"
local vagary = require "vagary"

local square = vagary.genes.numbers(2, 0, 1)

local function best_x(search)
  return search:feasible()[1].artifact[1]
end

local function small(changes)
  return vagary.study(tables.merge({
    search = {
      domain = square,
      evaluations = 60,
      objective = function(point)
        return point[1]
      end,
    },
    vary = { method = { "ga", "fins" }, population = { few = 5, many = 20 } },
    runs = 3,
    measures = { x = best_x },
  }, changes))
end

-- A study whose results are given, by method.
local function of_samples(samples, runs)
  return vagary.study {
    vary = { method = tables.keys(samples) },
    runs = runs,
    run = function(options, run)
      return { x = samples[options.method][run] }
    end,
  }
end

describe("vagary.study", function()
  it("gives each combination and run what that search gives by itself", function()
    local study = small { seed = 7 }
    assert.same({ "population", "method", "run", "x" }, study.columns)
    assert.equal(12, #study.rows)
    for _, row in ipairs(study.rows) do
      local alone = vagary.search {
        domain = square,
        evaluations = 60,
        objective = function(point)
          return point[1]
        end,
        method = row.method,
        population = row.population == "few" and 5 or 20,
        seed = vagary.rng(7):split(row.population, row.method, row.run),
      }
      assert.equal(best_x(alone:run()), row.x)
      assert.same({ 60, row.x }, { table.remove(row.curve.evaluations), table.remove(row.curve.x) })
    end
  end)

  it("changes no result for more values, runs, workers or points", function()
    local measures = {
      x = function(search)
        return best_x(search)
          + vagary.generate({ domain = square, evaluations = 20, count = 2 })[1].artifact[1]
      end,
    }
    local function by_name(study)
      local found = {}
      for _, row in ipairs(study.rows) do
        found[table.concat({ row.method, row.population, row.run }, " ")] = row.x
      end
      return found
    end
    local vary = { method = { "ns", "fins", "ga" }, population = { few = 5, fewer = 4, many = 20 } }
    local after =
      by_name(small { measures = measures, vary = vary, runs = 4, jobs = 2, points = 1 })
    for name, x in pairs(by_name(small { measures = measures, points = 3 })) do
      assert.equal(x, after[name], name)
    end
  end)

  it("does only the new work on resuming, and never takes another's", function()
    local dir <close> = support.folder()
    local script = [[
      local vagary = require "vagary"
      local p = vagary.experiment({ parameters = {
        { "runs", 2, extends = true }, { "methods", { "ns" }, extends = true },
      } }).parameters
      local study = vagary.study {
        search = { domain = vagary.genes.numbers(2, 0, 1), evaluations = 30, population = 10 },
        vary = { method = p.methods, k = { 1 } }, runs = p.runs, points = 1,
        measures = { x = function(search)
          io.stderr:write("WORK\n")
          return search:feasible()[1].genome[1] + math.random()
        end },
      }
      local plain = vagary.runs(2 * #p.methods, function(i) return p.methods[(i - 1) % #p.methods + 1] end)
      print(vagary.csv.encode(study.columns, study.rows), table.concat(plain, " "))
    ]]
    local function run(out, ...)
      local path = support.write(dir / "a.lua", script)
      local result = support.vagary("run", path, "--jobs", "1", "--out", dir / out, ...)
      assert.equal(0, result.status, result.err)
      return select(2, result.err:gsub("WORK", "")), result.out:gsub("Report: .*", "")
    end
    assert.equal(2, (run("a")))
    assert.equal(1, (run("a", "--resume", "runs=3")))
    local more = { "runs=4", "methods=random,ns" }
    local work, results = run("a", "--resume", table.unpack(more))
    assert.same({ 5, results }, { work, (select(2, run("b", table.unpack(more)))) })
    script = script:gsub("k = { 1 }", "k = { 2, 1 }")
    assert.equal(8, (run("a", "--resume", "--edited", table.unpack(more))))
    script = script:gsub("evaluations = 30", "evaluations = 20")
    assert.equal(16, (run("a", "--resume", "--edited", table.unpack(more))))
  end)

  it("measures about `points` times, under each kind of budget", function()
    for budget, expected in pairs {
      [{ evaluations = 100 }] = { 10, 28, 55, 82, 100 },
      [{ generations = 8 }] = { 10, 28, 46, 64, 82 },
    } do
      local search = tables.merge({ domain = square, population = 10, method = "ns" }, budget)
      local row = vagary.study({ search = search, runs = 1, points = 4 }).rows[1]
      assert.same(expected, row.curve.evaluations)
      assert.equal(10, row.feasible)
    end
  end)

  it("lines curves up by evaluations, and leaves a gap where a run has no value", function()
    local series = curves.series({
      { evaluations = { 10, 20, 30, 40 }, x = { 1, 2, 3, 4 } },
      { evaluations = { 10, 15, 35 }, x = { false, 10, 30 } },
    }, "x")
    assert.same({ 10, 20, 30, 40 }, series.x)
    assert.same({ false, (2 + 15) / 2, (3 + 25) / 2, (4 + 30) / 2 }, series.y)
    assert.near(12.7062 * 13, series.error[4], 1e-3)
  end)

  it("has a table of means with intervals, which counts the runs that had a value", function()
    local means = of_samples({ a = { 41, 44, 39, 46, 42 }, b = { 1, 3, 0 / 0 }, c = {} }, 5):table()
    assert.near(39.0452086, means.rows[1].x_low, 1e-7)
    assert.same({ 5, 2, 0 }, tables.pluck(means.rows, "x_runs"))
    assert.matches("a +42.4 ± 3.4\nb +2.0 ± 12.7 %(2%)\nc +– %(0%)\n$", tostring(means))
    assert.matches("^method,x,x_low,x_high,x_runs\na,42.4,", means:csv())
  end)

  it("tests the pairs that differ in one option, and corrects for them all", function()
    local study = of_samples({ a = { 1, 2, 3, 4 }, b = { 5, 6, 7, 8 }, c = { 0, 4.5, 9, 10 } }, 4)
    local rows = study:tests().rows
    assert.same({ "b", "a", 1 }, { rows[1].method, rows[1].against, rows[1].a12 })
    assert.near(2 / 70, rows[1].p, 1e-12)
    assert.near(3 * 2 / 70, rows[1].p_holm, 1e-12)
    rows = study:tests("x", { against = "b" }).rows
    assert.same({ "a", "c", 0, 0.5 }, { rows[1].method, rows[2].method, rows[1].a12, rows[2].a12 })
    assert.near(2 * 2 / 70, rows[1].p_holm, 1e-12)
    assert.same(
      { 4, 2 },
      { #small():tests().rows, #small():tests("x", { between = "method" }).rows }
    )
  end)

  it("keeps text as text in each format", function()
    local means = of_samples({ ["=a|b_&\\%--[<i>\n*"] = { 1 } }, 1):table()
    local dir <close> = support.folder()
    for ending, expected in pairs {
      csv = '"\'=a|b_&\\%--[<i>\n*",1,',
      md = "| =a\\|b\\_\\&\\\\%--\\[\\<i\\> \\* | 1.000 |",
      tex = "=a\\textbar{}b\\_\\&\\textbackslash{}\\%\z
        -{}-{}{[}\\textless{}i\\textgreater{} {*} & 1.000 \\\\",
      txt = "=a|b_&\\%--[<i> *  1.000",
    } do
      means:save(dir / ("a." .. ending))
      assert.matches(expected, support.read(dir / ("a." .. ending)), 1, true)
    end
    assert.matches("&lt;i&gt;", vagary.report("t"):table(means):html())
  end)

  it("draws a line for each method, in a panel for each of the rest", function()
    local study = small()
    local figure = study:curves("x", { size = "page" })
    assert.same({ "population = few", "population = many" }, tables.pluck(figure.plots, "title"))
    local line = figure.plots[2].series[2]
    assert.equal("fins", line.name)
    assert.near(study:table().rows[4].x, line.y[#line.y], 1e-12)
    local box = study:boxes("x", { between = "population" }).plots[1].series[2]
    assert.same({ "many", tables.pluck(study.combinations[3], "x") }, { box.name, box.y })
  end)

  it("opens its report with content, and can be stored", function()
    local dir <close> = support.folder()
    local search = { domain = vagary.hulls {}, population = 10, generations = 1 }
    vagary.store.save(
      dir / "s",
      vagary.study { search = search, vary = { k = { 1, 2 } }, runs = 2 }
    )
    local report = vagary.report("t")
    vagary.store.load(dir / "s"):report(report)
    report:save(dir.path)
    require("tests.support.report_page").expect_content_first(dir.path)
    assert.matches("content%-2.png.*k = 2.*feasible%-curves.svg", report:html())
    assert.matches("^k,run,feasible\n1,1,%d+\n2,1,", support.read(dir / "runs.csv"))
  end)

  it("shows content that cannot be drawn as text", function()
    local report, domain =
      vagary.report("t"), vagary.genes.record { size = vagary.genes.integer(3, 4) }
    vagary.study({ search = { domain = domain, generations = 0 }, runs = 1 }):report(report)
    assert.matches("<code>{ size = [34]%s+}\n", report:html())
  end)

  it("names a mistake, before any work if it can", function()
    for expected, changes in pairs {
      ['did you mean "method"'] = { vary = { metod = { "ga" } } },
      ['did you mean "fins"'] = { vary = { method = { "ga", "finz" } } },
      ["vary.method: expected a table"] = { vary = { method = "ga" } },
      ["vary.k: expected a list of values"] = { vary = { k = {} } },
      ["vary.objective: name values such as a function"] = { vary = { objective = { print } } },
      ['two values are called "ga"'] = { vary = { method = { "ga", ga = "fins" } } },
      ["measures.method: that name is taken"] = { measures = { method = print } },
      ["run 1 of population = few, method = ga failed"] = { measures = { x = tostring } },
    } do
      support.fails(function()
        small(changes)
      end, expected)
    end
    local study = of_samples({ a = { 1 } }, 1)
    for expected, call in pairs {
      ["study:table: measure: expected one of x"] = { "table", "y" },
      ["nothing can be set against"] = { "tests", "x", { against = "z" } },
      ["`run` must give curve"] = { "curves", "x" },
    } do
      support.fails(function()
        study[call[1]](study, table.unpack(call, 2))
      end, expected)
    end
  end)
end)
