return (require "vagary.runs.program")
