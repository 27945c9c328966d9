-- Tables 1 and 2 of Liapis, Yannakakis and Togelius (2013), as rows with the columns of the study's
-- results. A star is the paper's mark of a significant difference from every other method.
local COLUMNS = {
  "maps",
  "setup",
  "method",
  "runs_with_feasible",
  "first_generation",
  "first_generation_se",
  "feasible",
  "feasible_se",
  "diversity",
  "diversity_se",
}

local FIGURES = [[
small R    ns           -      -     -   16.0   1.8   0.52  0.01
small R    mcns         -      -     -   97.4*  0.3   0.40  0.01
small R    fi2ns        -      -     -   20.9   1.7   0.52  0.00
small R    fi2ns_boost  -      -     -   48.7   0.9   0.52  0.00
small R    fins         -      -     -   40.0   2.6   0.43  0.01
small R    fins_boost   -      -     -   51.5   1.0   0.47* 0.00
small R500 ns           -      -     -   84.7*  4.4   0.60* 0.00
small R500 mcns         -      -     -  485.1*  0.9   0.51* 0.00
small R500 fi2ns        -      -     -  117.2*  3.7   0.59* 0.00
small R500 fi2ns_boost  -      -     -    241   2.2   0.59* 0.00
small R500 fins         -      -     -    188*  8.0   0.54* 0.00
small R500 fins_boost   -      -     -  250.1   2.7   0.56* 0.00
small Rs   ns           -      -     -   25.7   2.2   0.52  0.00
small Rs   mcns         -      -     -   97.1*  0.4   0.42* 0.00
small Rs   fi2ns        -      -     -   35.0   2.5   0.52  0.00
small Rs   fi2ns_boost  -      -     -   48.3   0.6   0.52  0.00
small Rs   fins         -      -     -   45.5   1.7   0.47  0.01
small Rs   fins_boost   -      -     -   52.3   1.4   0.49  0.00
small M    ns           -      -     -   11.8   1.0   0.60  0.00
small M    mcns         -      -     -   79.9*  0.9   0.57* 0.00
small M    fi2ns        -      -     -   12.6   0.9   0.60  0.00
small M    fi2ns_boost  -      -     -   37.6   1.0   0.60  0.00
small M    fins         -      -     -   19.0*  1.3   0.59  0.00
small M    fins_boost   -      -     -   41.3   1.2   0.61  0.00
small M500 ns           -      -     -   54.9   2.0   0.63  0.00
small M500 mcns         -      -     -  417.0*  3.3   0.59* 0.00
small M500 fi2ns        -      -     -   58.9   1.5   0.63  0.00
small M500 fi2ns_boost  -      -     -  190.8   2.2   0.63  0.00
small M500 fins         -      -     -   95.1*  3.2   0.62* 0.00
small M500 fins_boost   -      -     -  196.8   1.9   0.63  0.00
small Ms   ns           -      -     -   11.2   1.3   0.55  0.00
small Ms   mcns         -      -     -   84.1*  1.1   0.55  0.00
small Ms   fi2ns        -      -     -   14.3   1.2   0.55  0.00
small Ms   fi2ns_boost  -      -     -   41.2   1.2   0.55  0.00
small Ms   fins         -      -     -   23.8*  1.2   0.55  0.00
small Ms   fins_boost   -      -     -   42.8   1.5   0.55  0.00
large R    ns          14   63.6   6.6    0.3*  0.2   0.04  0.04
large R    mcns         3   56.7   2.3   97.7*  0.7   0.15  0.04
large R    fi2ns       14   54.4   4.9    1.1*  0.1   0.00  0.00
large R    fi2ns_boost 11   57.8   6.2   44.2*  0.8   0.28  0.05
large R    fins        20    8.6   0.9   29.1*  2.3   0.26  0.02
large R    fins_boost  20    8.5   1.0   48.9*  0.9   0.36  0.00
large R500 ns          20   31.7   3.5    0.6*  0.2   0.32  0.11
large R500 mcns        13   48.2   5.8  473.6*  5.1   0.28  0.01
large R500 fi2ns       20   40.2   4.0    1.5*  0.2   0.11  0.05
large R500 fi2ns_boost 20   26.8   3.7  219.5*  1.9   0.49  0.01
large R500 fins        20    4.5   0.5  130.2*  4.2   0.46* 0.00
large R500 fins_boost  20    4.2   0.4  244.9*  1.6   0.47  0.00
large Rs   ns          20    0.0   0.0   21.3   2.3   0.42  0.00
large Rs   mcns        20    0.0   0.0   96.3*  0.5   0.34* 0.00
large Rs   fi2ns       20    0.0   0.0   31.8   2.7   0.42  0.00
large Rs   fi2ns_boost 20    0.0   0.0   15.4   0.9   0.43  0.00
large Rs   fins        20    0.0   0.0   40.3   2.0   0.38  0.00
large Rs   fins_boost  20    0.0   0.0   50.3   0.8   0.38  0.00
large M    ns          20   20.8   2.6    0.2*  0.1   0.00  0.00
large M    mcns        20   20.0   3.2   33.7*  1.5   0.54  0.00
large M    fi2ns       20   19.2   2.4    1.2*  0.1   0.04  0.03
large M    fi2ns_boost 20   17.0   2.1   15.4   0.9   0.51  0.01
large M    fins        20    8.4   0.8    3.1*  0.3   0.47  0.05
large M    fins_boost  20    7.3   0.7   17.2   0.8   0.54  0.01
large M500 ns          20    5.2   0.4    0.6*  0.2   0.12  0.08
large M500 mcns        20    5.2   0.6  185.5*  6.0   0.59* 0.00
large M500 fi2ns       20    8.5   1.0    1.4*  0.1   0.20  0.06
large M500 fi2ns_boost 20    7.5   0.6   80.4*  2.0   0.60  0.00
large M500 fins        20    5.2   0.6    9.1*  0.8   0.60  0.00
large M500 fins_boost  20    5.2   0.4   92.4*  2.7   0.60  0.00
large Ms   ns          20    0.0   0.0    0.8*  0.2   0.05* 0.03
large Ms   mcns        20    0.0   0.0   69.4*  1.8   0.50  0.00
large Ms   fi2ns       20    0.0   0.0    2.6*  0.5   0.25* 0.05
large Ms   fi2ns_boost 20    0.0   0.0   36.3   1.3   0.50  0.00
large Ms   fins        20    0.0   0.0    6.9*  0.9   0.47  0.03
large Ms   fins_boost  20    0.0   0.0   34.1   1.7   0.50  0.00
]]

local rows = {}
for line in FIGURES:gmatch("[^\n]+") do
  local row, place = { significant = {} }, 0
  for word, star in line:gmatch("([^ *]+)(%*?)") do
    place = place + 1
    row[COLUMNS[place]] = word ~= "-" and (tonumber(word) or word) or nil
    row.significant[COLUMNS[place]] = star == "*" or nil
  end
  rows[#rows + 1] = row
end

return { columns = COLUMNS, rows = rows, feasible_share = { small = 0.03, large = 13e-6 } }
