return (require "vagary.command.help")
