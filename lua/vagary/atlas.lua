return (require "vagary.output.atlas")
