-- Busted's plain output, closed by one line of counts.
return function(options)
  local busted = require "busted"
  local handler = require "busted.outputHandlers.plainTerminal"(options)
  busted.subscribe({ "exit" }, function()
    local failed = handler.failuresCount + handler.errorsCount
    local line = "%d passed, %d failed, %d skipped"
    print(line:format(handler.successesCount, failed, handler.pendingsCount))
    return nil, true
  end)
  return handler
end
