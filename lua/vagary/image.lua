return (require "vagary.output.image")
