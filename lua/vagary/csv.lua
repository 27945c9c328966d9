return (require "vagary.output.csv")
