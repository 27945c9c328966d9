return (require "vagary.output.gallery")
