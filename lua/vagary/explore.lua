return (require "vagary.command.explore")
