return (require "vagary.output.report")
