local stats = require "vagary.stats"
local support = require "tests.support"
local vector = require "vagary.vector"

local function sample(n, shift, power)
  local values = {}
  for i = 1, n do
    values[i] = ((i * i * 37 + i * 11) % 101 / 10) ^ power + shift
  end
  return values
end

local function is_nan(value)
  return value ~= value
end

describe("stats", function()
  it("summarises a worked example", function()
    local values = { 2, 4, 4, 4, 5, 5, 7, 9 }
    assert.equal(5, stats.mean(values))
    assert.equal(5, stats.mean(vector(values)))
    assert.near(math.sqrt(32 / 7), stats.deviation(values), 1e-14)
    assert.near(math.sqrt(4 / 7), stats.standard_error(values), 1e-14)
    assert.equal(4.5, stats.median(values))
    assert.equal(3, stats.median { 9, 1, 3 })
  end)

  it("gives SciPy 1.10's Mann-Whitney tests: exact, approximate, and with ties", function()
    for _, case in ipairs {
      { { 19, 22, 16, 29, 24 }, { 20, 11, 17, 12 }, 0.111111111111, 17 },
      { { 1, 2, 2, 3, 3, 3 }, { 2, 3, 4, 4, 5 }, 0.0887136919968, 5.5 },
      {
        { 3.1, 4.7, 2.2, 5.9, 6.4, 1.3, 7.8, 4.1, 5.2, 6.9 },
        { 5.5, 7.1, 8.3, 6.2, 9.9, 4.4, 8.8, 7.4, 10.5 },
        0.0160109908105,
        15,
      },
      { { 1, 5, 9 }, { 2, 3, 4, 6, 7, 8, 10, 11, 12, 13, 14, 15 }, 0.232967032967, 9 },
      { { 0, 0, 0, 0, 0, 0, 0, 1, 1, 1 }, { 0, 0, 1, 1, 1, 1, 1, 1, 1, 1 }, 0.0318235023049, 25 },
      { { 4, 4 }, { 4.0, 4.0, 4.0 }, 1, 3 },
      { { 1 }, { 2 }, 1, 0 },
    } do
      local a, b, expected_p, expected_u = table.unpack(case)
      local p, u = stats.mann_whitney(a, b)
      assert.near(expected_p, p, 1e-11)
      assert.same({ expected_u, p }, { u, (stats.mann_whitney(b, a)) })
      assert.equal(expected_u / (#a * #b), stats.a12(a, b))
    end
    assert.is_true(is_nan((stats.mann_whitney({}, { 1 }))) and is_nan(stats.a12({ 1 }, {})))
  end)

  it("gives SciPy's confidence intervals", function()
    local low, high = stats.interval { 41, 44, 39, 46, 42 }
    assert.near(39.0452086151, low, 1e-8)
    assert.near(45.7547913849, high, 1e-8)
    assert.near(-61.6567411629, stats.interval({ 1, 3 }, 0.99), 1e-8)
    assert.is_true(is_nan((stats.interval { 1 })))
  end)

  it("corrects by Holm's steps, which never fall", function()
    assert.same({ 0.375, 0.25, 0.375, 0.75 }, stats.holm { 0.125, 0.0625, 0.15625, 0.75 })
    assert.same({ 1, 1 }, stats.holm { 0.6, 0.7 })
    assert.is_true(is_nan(stats.holm({ 0.1, 0 / 0 })[2]))
  end)

  it("keeps its precision far from zero", function()
    assert.equal(1, stats.deviation { 1e15 + 1, 1e15 + 2, 1e15 + 3 })
    assert.equal(0, stats.deviation { 0.1, 0.1, 0.1 })
  end)

  -- Sizes, shift and power of the samples; then p and t from scipy.stats.ttest_ind.
  local T_TESTS = {
    { 5, 7, 1, 1, student = { 0.146859348, -1.572718871 }, welch = { 0.1463873914, -1.588423067 } },
    {
      20,
      20,
      2.5,
      1,
      student = { 0.001535748771, -3.413868322 },
      welch = { 0.001535748771, -3.413868322 },
    },
    {
      2,
      3,
      0,
      2,
      student = { 0.0458223277, -3.297411383 },
      welch = { 0.04808328272, -4.227611699 },
    },
    {
      50,
      400,
      40,
      2,
      student = { 4.655340699e-51, -17.15163231 },
      welch = { 2.253321774e-173, -46.97568408 },
    },
    {
      20,
      30,
      60,
      1,
      student = { 6.704309276e-54, -84.60179506 },
      welch = { 3.213470896e-50, -86.23754441 },
    },
  }

  it("agrees with SciPy's t-tests", function()
    for _, case in ipairs(T_TESTS) do
      for _, test in ipairs { "student", "welch" } do
        local p, t = stats[test](sample(case[1], 0, 1), sample(case[2], case[3], case[4]))
        assert.near(1, p / case[test][1], 1e-8)
        assert.near(1, t / case[test][2], 1e-8)
      end
    end
    assert.equal(3, select(3, stats.student({ 1, 2 }, { 1, 2, 4 })))
    assert.near(2, select(3, stats.welch({ 1, 2 }, { 3, 4 })), 1e-12)
  end)

  -- Size and power of the sample; then the results of scipy.stats.shapiro, in single precision.
  local NORMALITY = {
    { 3, 1, p = 0.536737, w = 0.942308 },
    { 4, 1, p = 0.68088, w = 0.944327 },
    { 5, 2, p = 0.457769, w = 0.908355 },
    { 6, 1, p = 0.796544, w = 0.957025 },
    { 11, 3, p = 0.589428, w = 0.945684 },
    { 12, 1, p = 0.183938, w = 0.904988 },
    { 20, 1, p = 0.0400968, w = 0.899349 },
    { 50, 2, p = 0.00263755, w = 0.921343 },
    { 1000, 1, p = 1.07065e-14, w = 0.965298 },
  }

  it("agrees with SciPy's Shapiro-Wilk test", function()
    for _, case in ipairs(NORMALITY) do
      local p, w = stats.shapiro_wilk(sample(case[1], 0, case[2]))
      assert.near(case.w, w, 1e-5)
      assert.near(1, p / case.p, 2e-3)
    end
  end)

  it("corrects for several tests", function()
    assert.same({ 0.03125, 1, 0.5, 0 }, stats.bonferroni { 1 / 128, 0.3, 0.125, 0 })
    assert.is_true(is_nan(stats.bonferroni({ 0 / 0 })[1]))
  end)

  it("copes with too few values and with no spread", function()
    assert.is_true(is_nan(stats.mean {}) and is_nan(stats.median {}))
    assert.equal(0, stats.standard_error { 3 })
    assert.is_true(is_nan(stats.student({ 1 }, { 2 })) and is_nan(stats.welch({ 1 }, { 2, 3 })))
    assert.is_true(is_nan(stats.shapiro_wilk { 1, 2 }) and is_nan(stats.shapiro_wilk { 1, 1, 1 }))
    for _, test in ipairs { stats.student, stats.welch } do
      assert.equal(1, (test({ 0.1, 0.1, 0.1 }, { 0.1, 0.1 })))
      assert.equal(0, (test({ 1, 1, 1 }, { 2, 2 })))
    end
  end)

  it("names a bad value", function()
    support.fails(function()
      stats.welch({ 1, 2 }, { 1, 0 / 0 })
    end, "stats.welch: b[2]: expected a finite number, got NaN")
    support.fails(function()
      stats.bonferroni { 2 }
    end, "ps[1]", "from 0 to 1")
  end)
end)
