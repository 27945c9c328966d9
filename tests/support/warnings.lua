local context = require "vagary.util.context"

-- Calls `action(...)`. Returns its result, and an array of the warnings that it gave.
return function(action, ...)
  local warnings = {}
  local _ <close> = context.within {
    on_warning = function(text)
      table.insert(warnings, text)
    end,
  }
  return action(...), warnings
end
