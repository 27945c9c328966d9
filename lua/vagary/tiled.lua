return (require "vagary.output.tiled")
