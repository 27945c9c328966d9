return (require "vagary.output.export")
