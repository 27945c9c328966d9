return (require "vagary.command.show")
