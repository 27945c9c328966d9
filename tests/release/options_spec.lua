local choices = require "tests.release.lists.choices"
local options = require "tests.release.lists.options"
local survey = require "tests.release.survey"

-- No option takes a coroutine, so a function that still reads an option complains of its value.
local WRONG = coroutine.create(print)

describe("the released options", function()
  local calls
  lazy_setup(function()
    calls = require "tests.release.calls"
  end)

  for _, title in ipairs(survey.keys(options)) do
    it("are still read by " .. title, function()
      local gone = {}
      for _, name in ipairs(survey.words(options[title])) do
        local ok, problem = pcall(calls[title], { [name] = WRONG })
        if ok then
          table.insert(gone, ("the option %s of %s, which is now ignored"):format(name, title))
        elseif not tostring(problem):find("expected .*got .*thread") then
          table.insert(gone, ("the option %s of %s: %s"):format(name, title, problem))
        end
      end
      survey.expect_none(gone)
    end)
  end

  for _, title in ipairs(survey.keys(choices)) do
    it("keep their choices in " .. title, function()
      local gone = {}
      for _, option in ipairs(survey.keys(choices[title])) do
        local name, brackets = option:match("^([%w_]+)(.*)")
        for _, choice in ipairs(survey.words(choices[title][option])) do
          local value = choice
          if brackets == "[]" then
            value = { choice }
          end
          local ok, problem = pcall(calls[title], { [name] = value })
          if not ok then
            table.insert(gone, ("%s = %q in %s: %s"):format(name, choice, title, problem))
          end
        end
      end
      survey.expect_none(gone)
    end)
  end
end)
