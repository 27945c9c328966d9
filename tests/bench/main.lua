-- Times each hot path beside its peer, on one core, in the same run, and checks that they agree.
-- Arguments pick the files of rows whose names hold one of them.
--
-- A file in rows/ returns an array of rows:
--   name     the work
--   peer     { label, script in peers/, function in it }, or { label, function } for a peer in Lua.
--            A script that ends in .cjs runs under Node, and prints its `seconds` and `answer`
--   prepare  function() giving `work, input, answer`: `work()` is timed, `input` goes to the peer
--            as JSON, and `answer` is an array of numbers, or a function that gives it afterwards
--   per      how many units of the work one call does, if not 1
--   agree    the largest difference allowed between answers, or function(ours, theirs)
--   once     true to time a single call, for work that takes seconds
-- The peer's function takes the input and returns `work, answer` too; see peers/peer.py.
local cpu = require "vagary.core.cpu"
local files = require "vagary.storage.files"
local format = require "vagary.util.format"
local json = require "vagary.storage.json"
local system = require "vagary.core.system"

local HERE = "tests/bench/"

-- Seconds a call: the median of seven timings, each of enough calls to fill 50 ms.
local function time(work, once)
  local function timing(calls)
    local start = system.clock()
    for _ = 1, calls do
      work()
    end
    return (system.clock() - start) / calls
  end
  collectgarbage()
  if once then
    return timing(1)
  end
  local calls, timings = 1, {}
  while timing(calls) * calls < 0.05 do
    calls = calls * 2
  end
  for i = 1, 7 do
    timings[i] = timing(calls)
  end
  table.sort(timings)
  return timings[4]
end

local function run_peer(row, input)
  if type(row.peer[2]) == "function" then
    local work, answer = row.peer[2](input)
    return { seconds = time(work, row.once), answer = answer }
  end
  local path = os.tmpname()
  files.write(path, json.encode(input or {}, true))
  local line = "OMP_NUM_THREADS=1 /usr/bin/python3 -B %speers/peer.py %s %s %s %s"
  line = line:format(HERE, row.peer[2], row.peer[3], path, row.once or "")
  if row.peer[2]:find("%.cjs$") then
    line = ("NODE_PATH=build/peers/node_modules node %speers/%s %s"):format(HERE, row.peer[2], path)
  end
  local pipe = assert(io.popen(line))
  local reply = pipe:read("a")
  local ok = pipe:close()
  os.remove(path)
  assert(ok, "the peer failed on " .. row.name)
  return assert(json.decode(reply, row.peer[2]))
end

local function agrees(row, ours, theirs)
  if type(row.agree) == "function" then
    return row.agree(ours, theirs)
  end
  for i = 1, #ours do
    if not (theirs[i] and math.abs(ours[i] - theirs[i]) <= (row.agree or 0)) then
      return false
    end
  end
  return #ours > 0 and #ours == #theirs
end

local function duration(seconds)
  local scale, unit = 1, "s"
  if seconds < 1 then
    scale, unit = table.unpack(seconds < 1e-3 and { 1e6, "µs" } or { 1e3, "ms" })
  end
  return format.number(tonumber(format.number(seconds * scale, 3))) .. " " .. unit
end

local function measure(row)
  local work, input, answer = row.prepare()
  local ours = time(work, row.once) / (row.per or 1)
  answer = type(answer) == "function" and answer() or answer
  local peer = run_peer(row, input)
  local theirs = peer.seconds / (row.per or 1)
  local ratio, same = theirs / ours, agrees(row, answer, peer.answer)
  print(
    ("| %s | %s | %s: %s | %s× | %s |"):format(
      row.name,
      duration(ours),
      row.peer[1],
      duration(theirs),
      ratio < 1 and format.number(ratio, 2) or format.fixed(ratio, 1),
      same and "agree" or "DIFFER"
    )
  )
  return same
end

local function wanted(name)
  for _, word in ipairs(arg) do
    if name:find(word, 1, true) then
      return true
    end
  end
  return #arg == 0
end

local function rows_of(name)
  return dofile(HERE .. "rows/" .. name)
end

io.stdout:setvbuf("line")
if arg[1] == "--row" then
  os.exit(measure(rows_of(arg[2])[tonumber(arg[3])]))
end

local processor = (files.read("/proc/cpuinfo") or ""):match("model name%s*: ([^\n]+)")
local blas, kernel = cpu.blas()
print(("Processor: %s; Vagary's path: %s"):format(processor or "unknown", cpu.current()))
print(
  ("BLAS: %s; kernel %s; OPENBLAS_CORETYPE=%s\n"):format(
    blas,
    kernel,
    os.getenv("OPENBLAS_CORETYPE") or ""
  )
)
print("| Work, one core | Vagary | Peer | Ratio | Answers |\n|---|---|---|---|---|")

-- Like its peer, each row gets a process of its own, whose heap no earlier row has fragmented.
local all_agree = true
for _, name in ipairs(assert(files.list(HERE .. "rows"))) do
  for number = 1, wanted(name) and #rows_of(name) or 0 do
    local line = ("'%s' '%s' --row %s %d"):format(arg[-1], arg[0], name, number)
    all_agree = os.execute(line) == true and all_agree
  end
end
os.exit(all_agree)
