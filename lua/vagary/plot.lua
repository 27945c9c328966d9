return (require "vagary.output.plot")
