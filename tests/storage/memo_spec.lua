local context = require "vagary.util.context"
local memo = require "vagary.storage.memo"
local worker = require "vagary.core.worker"

describe("a memo", function()
  local function in_a_fork(inputs, answer)
    local child <close> = worker.spawn(function(parent)
      parent:send(memo(inputs, function()
        return answer
      end))
    end)
    return child:receive()
  end

  it("gives a later process the last result, if its inputs are equal and it is whole", function()
    local file <close> = io.tmpfile()
    local _ <close> = context.within { memo = file }
    assert.equal("a long first one", in_a_fork({ 1, "a" }, "a long first one"))
    assert.equal("a long first one", in_a_fork({ 1, "a" }, "second"))
    assert.equal("third", in_a_fork({ 2, "a" }, "third"))
    assert.equal("third", in_a_fork({ 2, "a" }, "fourth"))
    file:seek("set", 14)
    file:write("!"):flush()
    assert.equal("fifth", in_a_fork({ 2, "a" }, "fifth"))
  end)

  it("keeps nothing outside `vagary explore`", function()
    assert.same({ "first", "second" }, { in_a_fork(1, "first"), in_a_fork(1, "second") })
  end)
end)
